// Reading a whole file.
#pragma once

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

 private:
  void* mapping_ = nullptr;
  std::size_t size_ = 0;
  std::string copy_;
};

/// Throws a FileError that reads "PATH: cannot VERB: what `code`, an errno, stands for".
[[noreturn]] void throw_file_error(const std::filesystem::path& path, std::string_view verb,
                                   int code);

}  // namespace ifcsdf
