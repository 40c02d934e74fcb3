#include <fmt/format.h>

#include <array>
#include <memory>
#include <new>

#define ZLIB_CONST
#include <zlib.h>

#include "ifcsdf/error.h"
#include "step/compression.h"

namespace ifcsdf::step {

std::string unpack_gzip(std::string_view packed, std::uint64_t limit) {
  constexpr int with_gzip_header = 16;
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + with_gzip_header) != Z_OK) throw std::bad_alloc{};
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer{&stream, inflateEnd};

  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (true) {
    const std::size_t offered = std::min(packed.size(), block.size());
    stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_BUF_ERROR) throw Error{"the gzip file is truncated"};
    if (status != Z_OK && status != Z_STREAM_END) {
      throw Error{fmt::format("the gzip file is damaged: {}",
                              stream.msg != nullptr ? stream.msg : zError(status))};
    }
    packed.remove_prefix(offered - stream.avail_in);
    const std::size_t count = block.size() - stream.avail_out;
    if (bytes.size() + count > limit) {
      throw Error{
          fmt::format("the gzip file is past the limit of {} bytes on unpacked size", limit)};
    }
    bytes.append(block.data(), count);
    if (status != Z_STREAM_END) continue;
    // Anything but a further member is padding. If it hid one, the text will be found cut short.
    if (!is_gzip(packed)) return bytes;
    inflateReset(&stream);
  }
}

}  // namespace ifcsdf::step
