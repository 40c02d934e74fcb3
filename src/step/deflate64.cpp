// Deflate64 is method 9 of ZIP, which Windows uses for large files. It is Deflate (RFC 1951) with
// two changes: length symbol 285 takes 16 extra bits, and the distance symbols 30 and 31 reach back
// up to 64 KiB.

#include <array>
#include <span>
#include <vector>

#include "ifcsdf/error.h"
#include "step/compression.h"

namespace ifcsdf::step {
namespace {

[[noreturn]] void fail_as_damaged() { throw Error{"its Deflate64 data are damaged"}; }

/// Gives the bits of each byte from the lowest up.
class BitReader {
 public:
  explicit BitReader(std::string_view bytes) : rest_{bytes} {}

  /// The next 32 bits or more, with zeros past the end.
  std::uint64_t peek() {
    for (; count_ <= 56 && !rest_.empty(); count_ += 8, rest_.remove_prefix(1)) {
      bits_ |= std::uint64_t{static_cast<unsigned char>(rest_[0])} << count_;
    }
    return bits_;
  }

  std::uint32_t take(unsigned count) {
    const auto value = static_cast<std::uint32_t>(peek() & ((1U << count) - 1));
    if (count > count_) throw Error{"its Deflate64 data are truncated"};
    bits_ >>= count;
    count_ -= count;
    return value;
  }

  void skip_to_byte() { take(count_ % 8); }

 private:
  std::string_view rest_;
  std::uint64_t bits_ = 0;
  unsigned count_ = 0;
};

/// A canonical Huffman code. The words of one length are consecutive numbers, in the order of their
/// symbols, so the count for each length is all that decoding needs.
class HuffmanCode {
 public:
  explicit HuffmanCode(std::span<const std::uint8_t> lengths) {
    for (std::size_t length = 1; length < counts_.size(); ++length) {
      for (std::size_t symbol = 0; symbol < lengths.size(); ++symbol) {
        if (lengths[symbol] != length) continue;
        ++counts_[length];
        symbols_.push_back(static_cast<std::uint16_t>(symbol));
      }
    }
  }

  unsigned read(BitReader& reader) const {
    std::uint64_t bits = reader.peek();
    unsigned rank = 0;  // Of the bits so far, among the words and prefixes of their length.
    unsigned shorter = 0;
    for (unsigned length = 1; length < counts_.size(); ++length, bits >>= 1) {
      rank = 2 * rank + (bits & 1);
      if (rank < counts_[length]) {
        reader.take(length);
        return symbols_[shorter + rank];
      }
      rank -= counts_[length];
      shorter += counts_[length];
    }
    fail_as_damaged();
  }

 private:
  std::array<unsigned, 16> counts_{};
  std::vector<std::uint16_t> symbols_;
};

struct BlockCodes {
  HuffmanCode literals;  ///< Bytes, then the end of the block, then the lengths of matches.
  HuffmanCode distances;
};

const BlockCodes& fixed_codes() {
  static const BlockCodes codes = [] {
    std::vector<std::uint8_t> lengths(144, 8);
    lengths.resize(256, 9);
    lengths.resize(280, 7);
    lengths.resize(288, 8);
    return BlockCodes{HuffmanCode{lengths}, HuffmanCode{std::vector<std::uint8_t>(32, 5)}};
  }();
  return codes;
}

BlockCodes read_codes(BitReader& reader) {
  const std::size_t literal_count = 257 + reader.take(5);
  const std::size_t total = literal_count + 1 + reader.take(5);
  constexpr std::array order{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
  std::array<std::uint8_t, order.size()> header{};
  for (const int symbol : std::span{order}.first(4 + reader.take(4))) {
    header[symbol] = static_cast<std::uint8_t>(reader.take(3));
  }
  const HuffmanCode code{header};
  std::vector<std::uint8_t> lengths;
  while (lengths.size() < total) {
    const unsigned symbol = code.read(reader);
    if (symbol < 16) {
      lengths.push_back(static_cast<std::uint8_t>(symbol));
    } else if (symbol == 16) {
      if (lengths.empty()) fail_as_damaged();
      const std::uint8_t previous = lengths.back();
      lengths.resize(lengths.size() + 3 + reader.take(2), previous);
    } else {
      lengths.resize(lengths.size() + (symbol == 17 ? 3 + reader.take(3) : 11 + reader.take(7)));
    }
  }
  if (lengths.size() > total) fail_as_damaged();
  return {HuffmanCode{std::span{lengths}.first(literal_count)},
          HuffmanCode{std::span{lengths}.subspan(literal_count)}};
}

/// Lengths and distances are coded alike: the range of a symbol doubles after every `step` symbols.
std::size_t read_ranged(BitReader& reader, unsigned symbol, unsigned step) {
  if (symbol < 2 * step) return symbol;
  const unsigned extra_bits = symbol / step - 1;
  return ((step + symbol % step) << extra_bits) + reader.take(extra_bits);
}

void check_room(const std::string& bytes, std::size_t count, std::uint64_t size) {
  if (bytes.size() + count > size) throw Error{"it is larger than the archive claims"};
}

void read_stored_block(BitReader& reader, std::uint64_t size, std::string& bytes) {
  reader.skip_to_byte();
  const std::uint32_t count = reader.take(16);
  if ((count ^ reader.take(16)) != 0xFFFF) fail_as_damaged();
  check_room(bytes, count, size);
  for (std::uint32_t i = 0; i < count; ++i) bytes += static_cast<char>(reader.take(8));
}

void read_coded_block(BitReader& reader, const BlockCodes& codes, std::uint64_t size,
                      std::string& bytes) {
  for (unsigned symbol = 0; (symbol = codes.literals.read(reader)) != 256;) {
    if (symbol < 256) {
      check_room(bytes, 1, size);
      bytes += static_cast<char>(symbol);
      continue;
    }
    if (symbol > 285) fail_as_damaged();
    const std::size_t count =
        3 + (symbol == 285 ? reader.take(16) : read_ranged(reader, symbol - 257, 4));
    const std::size_t distance = 1 + read_ranged(reader, codes.distances.read(reader), 2);
    if (distance > bytes.size()) fail_as_damaged();
    check_room(bytes, count, size);
    for (std::size_t i = 0; i < count; ++i) bytes += bytes[bytes.size() - distance];
  }
}

}  // namespace

std::string unpack_deflate64(std::string_view packed, std::uint64_t size) {
  BitReader reader{packed};
  std::string bytes;
  for (bool is_last = false; !is_last;) {
    is_last = reader.take(1) == 1;
    const std::uint32_t kind = reader.take(2);
    if (kind == 0) read_stored_block(reader, size, bytes);
    if (kind == 1) read_coded_block(reader, fixed_codes(), size, bytes);
    if (kind == 2) read_coded_block(reader, read_codes(reader), size, bytes);
    if (kind == 3) fail_as_damaged();
  }
  if (bytes.size() < size) throw Error{"it is smaller than the archive claims"};
  return bytes;
}

}  // namespace ifcsdf::step
