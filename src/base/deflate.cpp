#include "base/deflate.h"

#include <algorithm>
#include <new>

#define ZLIB_CONST
#include <zlib.h>

#include "base/parallel.h"

namespace ifcsdf {
namespace {

constexpr std::size_t piece_size = 1 << 18;

/// The highest level that takes the first good match. The default takes three times as long.
constexpr int effort = 3;

/// Raw blocks that end on a byte and refer to nothing before them, so that pieces can be joined.
std::vector<std::uint8_t> blocks_of(std::span<const std::uint8_t> piece, bool is_last) {
  constexpr std::size_t flush_mark = 16;
  std::vector<std::uint8_t> blocks(compressBound(piece.size()) + flush_mark);
  z_stream stream{};
  if (deflateInit2(&stream, effort, Z_DEFLATED, -MAX_WBITS, 8, Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc{};
  }
  stream.next_in = piece.data();
  stream.avail_in = static_cast<uInt>(piece.size());
  stream.next_out = blocks.data();
  stream.avail_out = static_cast<uInt>(blocks.size());
  deflate(&stream, is_last ? Z_FINISH : Z_SYNC_FLUSH);
  deflateEnd(&stream);
  return {blocks.data(), stream.next_out};
}

}  // namespace

std::vector<std::uint8_t> deflated(std::span<const std::uint8_t> bytes) {
  std::vector<std::vector<std::uint8_t>> pieces(bytes.size() / piece_size + 1);
  for_each_index(0, pieces.size(), [&](std::size_t i) {
    const std::span rest = bytes.subspan(i * piece_size);
    pieces[i] = blocks_of(rest.first(std::min(piece_size, rest.size())), i + 1 == pieces.size());
  });
  std::vector<std::uint8_t> stream{0x78, 0x5E};  // RFC 1950: a window of 32 KiB, packed fast.
  for (const auto& piece : pieces) stream.insert(stream.end(), piece.begin(), piece.end());
  const uLong checksum = adler32_z(1, bytes.data(), bytes.size());
  for (const int shift : {24, 16, 8, 0}) {
    stream.push_back(static_cast<std::uint8_t>(checksum >> shift));
  }
  return stream;
}

}  // namespace ifcsdf
