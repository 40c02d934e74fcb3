#include "step/compression.h"

#include <random>

#include "ifcsdf/error.h"
#include "support/catch.h"

namespace ifcsdf::test {
namespace {

/// Writes the fields of a Deflate stream.
struct BitWriter {
  std::string bytes;
  std::size_t count = 0;

  void number(unsigned value, int bits) {
    for (int i = 0; i < bits; ++i, ++count) {
      if (count % 8 == 0) bytes += '\0';
      bytes.back() = static_cast<char>(bytes.back() | (value >> i & 1) << count % 8);
    }
  }

  /// The words of a Huffman code start with their highest bit.
  void word(unsigned value, int bits) {
    while (bits-- > 0) number(value >> bits, 1);
  }
};

/// A stored block of `text`, and then a block with one match: 1,003 bytes from 49,253 back.
std::string with_far_match(const std::string& text) {
  BitWriter stream;
  stream.number(0, 8);
  stream.number(text.size(), 16);
  stream.number(~text.size(), 16);
  stream.bytes += text;
  stream.number(0b011, 3);
  stream.word(0b11000101, 8);  // Symbol 285 of the fixed code.
  stream.number(1000, 16);
  stream.word(31, 5);
  stream.number(100, 14);
  stream.word(0, 7);
  return stream.bytes;
}

}  // namespace

TEST_CASE("Deflate64 has longer and farther matches than Deflate") {
  std::mt19937 random{1};
  std::string text(50'000, ' ');
  for (char& c : text) c = static_cast<char>(random());
  const std::string packed = with_far_match(text);
  CHECK(step::unpack_deflate64(packed, 51'003) == text + text.substr(50'000 - 49'253, 1003));
}

TEST_CASE("a damaged Deflate64 stream is refused") {
  const std::string packed = with_far_match(std::string(50'000, 'a'));
  CHECK_THROWS_WITH(step::unpack_deflate64(packed, 51'002), Says("larger than"));
  CHECK_THROWS_WITH(step::unpack_deflate64(packed, 51'004), Says("smaller than"));
  CHECK_THROWS_WITH(step::unpack_deflate64(packed.substr(0, 50'007), 51'003), Says("truncated"));
  CHECK_THROWS_WITH(step::unpack_deflate64(with_far_match("short"), 1008), Says("damaged"));
  std::mt19937 random{2};
  for (int trial = 0; trial < 2000; ++trial) {
    std::string noise(64, ' ');
    for (char& c : noise) c = static_cast<char>(random());
    CHECK_THROWS_AS(step::unpack_deflate64(noise, 100'000), Error);
  }
}

}  // namespace ifcsdf::test
