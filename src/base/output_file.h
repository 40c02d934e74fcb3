// Writing a file so that a failure loses nothing.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace ifcsdf {

/// A file that appears whole or not at all. Bytes go to a draft in the same folder, which `commit`
/// renames; until then a file of that name stays as it is. A symbolic link is followed, and a file
/// that is replaced keeps its permissions. Devices, pipes and "-", which is standard output, cannot
/// be replaced and are written directly. Throws FileError.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);

  /// Replaces bytes that were written before, as in a header that holds a count. Not for a pipe.
  void write_at(std::uint64_t offset, std::string_view bytes);

  void commit();

  /// Deletes the drafts of all open files. For a signal handler that then ends the process.
  static void discard_drafts() noexcept;

 private:
  void open_draft();
  void name_draft();
  void forget_draft();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path target_;  ///< What `commit` replaces; empty when writing directly.
  std::filesystem::path draft_;   ///< Empty while the draft has no name.
  int file_ = -1;
};

}  // namespace ifcsdf
