// Reading a whole file.
#pragma once

#include <sys/stat.h>

#include <filesystem>
#include <string>
#include <string_view>

namespace ifcsdf {

/// A whole file's bytes: mapped if it is a regular file, and otherwise read. Throws FileError.
class MappedFile {
 public:
  explicit MappedFile(const std::filesystem::path& path);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  [[nodiscard]] std::string_view bytes() const;

  /// Whether the mapped bytes may no longer be those that it had. They stay if the file is deleted,
  /// or if another takes its name.
  [[nodiscard]] bool is_overwritten() const;

  /// Frees the memory of a mapping, which is filled again if it is read.
  void release_pages() const;

 private:
  void* mapping_ = nullptr;
  std::size_t size_ = 0;
  std::string copy_;
  std::filesystem::path path_;  ///< Absolute.
  struct stat status_ {};
};

/// Throws a FileError that reads "PATH: cannot VERB: what `code`, an errno, stands for".
[[noreturn]] void throw_file_error(const std::filesystem::path& path, std::string_view verb,
                                   int code);

}  // namespace ifcsdf
