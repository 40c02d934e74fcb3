#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace ifcsdf::test {

/// The bytes of a ZIP archive of these names and contents.
std::string zipped(const std::vector<std::pair<std::string, std::string>>& members);

/// A new folder that goes when this does.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Makes the folders on the way, and returns the file's path.
  std::filesystem::path write(const std::string& name, const std::string& bytes) const;

 private:
  std::filesystem::path path_;
};

}  // namespace ifcsdf::test
