#include "step/archive.h"

#include <fmt/format.h>
#include <zip.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>

#include "base/assert.h"
#include "base/text.h"
#include "ifcsdf/error.h"
#include "step/compression.h"

namespace ifcsdf::step {
namespace {

zip_t* open(std::string_view bytes) {
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  zip_t* archive = source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, &error) : nullptr;
  const std::string cause = zip_error_strerror(&error);
  zip_error_fini(&error);
  if (archive != nullptr) return archive;
  zip_source_free(source);
  throw Error{"the ZIP archive is truncated or damaged: " + cause};
}

/// At most `size` bytes of a member: unpacked, or as they are stored with ZIP_FL_COMPRESSED.
std::string read_member(zip_t* archive, std::size_t member, zip_flags_t flags, std::uint64_t size) {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file{
      zip_fopen_index(archive, member, flags), zip_fclose};
  if (!file) throw Error{zip_strerror(archive)};
  std::string bytes;
  bytes.reserve(size);
  std::array<char, 1 << 16> block{};
  // Reading on to the end is what makes libzip verify the checksum.
  while (const zip_int64_t count = zip_fread(file.get(), block.data(), block.size())) {
    if (count < 0) throw Error{zip_file_strerror(file.get())};
    if (bytes.size() + count > size) throw Error{"it is larger than the archive claims"};
    bytes.append(block.data(), count);
  }
  return bytes;
}

}  // namespace

Archive::Archive(std::string_view bytes, std::uint64_t size_limit)
    : zip_{open(bytes), zip_discard}, size_limit_{size_limit} {
  const zip_int64_t count = zip_get_num_entries(zip_.get(), 0);
  for (zip_int64_t i = 0; i < count; ++i) {
    const char* name = zip_get_name(zip_.get(), i, ZIP_FL_ENC_GUESS);
    std::ranges::replace(names_.emplace_back(name != nullptr ? name : ""), '\\', '/');
  }
}

std::string Archive::read(std::size_t member) const {
  IFCSDF_EXPECT(member < names_.size());
  try {
    return unpack(member);
  } catch (const Error& error) {
    throw Error{fmt::format("cannot unpack {}: {}", abridged(names_[member]), error.what())};
  }
}

std::string Archive::unpack(std::size_t member) const {
  zip_stat_t facts;
  if (zip_stat_index(zip_.get(), member, 0, &facts) != 0) throw Error{zip_strerror(zip_.get())};
  if (facts.size > size_limit_) {
    throw Error{fmt::format("its {} bytes are past the limit of {} on unpacked size", facts.size,
                            size_limit_)};
  }
  if (facts.comp_method != ZIP_CM_DEFLATE64) return read_member(zip_.get(), member, 0, facts.size);
  const std::string packed =
      read_member(zip_.get(), member, ZIP_FL_COMPRESSED, std::min(facts.comp_size, size_limit_));
  std::string bytes = unpack_deflate64(packed, facts.size);
  if (crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()) != facts.crc) {
    throw Error{"its checksum is wrong"};
  }
  return bytes;
}

}  // namespace ifcsdf::step
