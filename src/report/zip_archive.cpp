#include "report/zip_archive.h"

#include <zip.h>

#include <algorithm>
#include <memory>

#include "ifcsdf/error.h"

namespace ifcsdf::report {

std::string zip_archive_of(const ArchiveFiles& files, const std::tm& time) {
  const auto require = [](bool holds) {
    if (!holds) throw Error{"the BCF archive could not be made in memory"};
  };
  const std::unique_ptr<zip_source_t, decltype(&zip_source_free)> buffer{
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free};
  require(buffer != nullptr);
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive{
      zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr), zip_discard};
  require(archive != nullptr);
  zip_source_keep(buffer.get());  // The archive frees it once, too.
  // The time of MS-DOS, whose years run from 1980 to 2107.
  const auto clock =
      static_cast<zip_uint16_t>(time.tm_hour << 11 | time.tm_min << 5 | time.tm_sec / 2);
  const auto date = static_cast<zip_uint16_t>(std::clamp(time.tm_year - 80, 0, 127) << 9 |
                                              (time.tm_mon + 1) << 5 | time.tm_mday);
  for (const auto& [name, content] : files) {
    zip_int64_t index = -1;
    if (name.ends_with('/')) {
      index = zip_dir_add(archive.get(), name.c_str(), 0);
    } else {
      zip_source_t* source = zip_source_buffer(archive.get(), content.data(), content.size(), 0);
      require(source != nullptr);
      index = zip_file_add(archive.get(), name.c_str(), source, 0);
      if (index < 0) zip_source_free(source);
    }
    require(index >= 0 && zip_file_set_dostime(archive.get(), index, clock, date, 0) == 0 &&
            zip_set_file_compression(archive.get(), index, ZIP_CM_STORE, 0) == 0);
  }
  require(zip_close(archive.get()) == 0);
  [[maybe_unused]] const zip_t* freed_by_close = archive.release();

  zip_stat_t status;
  require(zip_source_stat(buffer.get(), &status) == 0 && zip_source_open(buffer.get()) == 0);
  std::string bytes(status.size, '\0');
  const zip_int64_t read = zip_source_read(buffer.get(), bytes.data(), bytes.size());
  zip_source_close(buffer.get());
  require(read == std::ssize(bytes));
  return bytes;
}

}  // namespace ifcsdf::report
