#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace ifcsdf {

/// A file that appears whole or not at all. Bytes go to a draft in the same folder, which `commit`
/// renames; until then a file of that name stays as it is. Throws FileError.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);

  /// Replaces bytes that were written before, as in a header that holds a count.
  void write_at(std::uint64_t offset, std::string_view bytes);

  void commit();

 private:
  std::filesystem::path path_;
  std::filesystem::path draft_;
  int file_ = -1;
};

}  // namespace ifcsdf
