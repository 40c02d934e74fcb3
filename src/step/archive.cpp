#include "step/archive.h"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <array>

#include "base/assert.h"
#include "base/text.h"
#include "ifcsdf/error.h"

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

}  // namespace

Archive::Archive(std::string_view bytes)
    : zip_{open(bytes), zip_discard},
      size_limit_{std::min(max_member_size, free_member_size + max_ratio * bytes.size())} {
  const zip_int64_t count = zip_get_num_entries(zip_.get(), 0);
  for (zip_int64_t i = 0; i < count; ++i) {
    const char* name = zip_get_name(zip_.get(), i, ZIP_FL_ENC_GUESS);
    std::ranges::replace(names_.emplace_back(name != nullptr ? name : ""), '\\', '/');
  }
}

std::string Archive::read(std::size_t member) const {
  IFCSDF_EXPECT(member < names_.size());
  const auto failure = [&](std::string_view cause) {
    return Error{fmt::format("cannot unpack {}: {}", abridged(names_[member]), cause)};
  };
  zip_stat_t facts;
  if (zip_stat_index(zip_.get(), member, 0, &facts) != 0) throw failure(zip_strerror(zip_.get()));
  if (facts.size > size_limit_) {
    throw failure(fmt::format("its {} bytes are past the limit of {} on unpacked size", facts.size,
                              size_limit_));
  }
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file{
      zip_fopen_index(zip_.get(), member, 0), zip_fclose};
  if (!file) throw failure(zip_strerror(zip_.get()));

  std::string bytes;
  bytes.reserve(facts.size);
  std::array<char, 1 << 16> block{};
  // Reading on to the end is what makes libzip verify the checksum.
  while (const zip_int64_t count = zip_fread(file.get(), block.data(), block.size())) {
    if (count < 0) throw failure(zip_file_strerror(file.get()));
    if (bytes.size() + count > facts.size) throw failure("it is larger than the archive claims");
    bytes.append(block.data(), count);
  }
  return bytes;
}

}  // namespace ifcsdf::step
