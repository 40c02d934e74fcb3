#include "ifc/files.h"

#include <zip.h>

#include <cstdlib>
#include <fstream>

#include "base/mapped_file.h"
#include "support/catch.h"

namespace ifcsdf::test {

std::string zipped(const std::vector<std::pair<std::string, std::string>>& members) {
  const Folder folder;
  const std::filesystem::path path = folder.path() / "archive.zip";
  zip_t* archive = zip_open(path.c_str(), ZIP_CREATE, nullptr);
  for (const auto& [name, bytes] : members) {
    zip_file_add(archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0),
                 0);
  }
  REQUIRE(zip_close(archive) == 0);
  return std::string{MappedFile{path}.bytes()};
}

Folder::Folder() {
  std::string name = std::filesystem::temp_directory_path() / "ifcsdf-XXXXXX";
  REQUIRE(mkdtemp(name.data()) != nullptr);
  path_ = name;
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path Folder::write(const std::string& name, const std::string& bytes) const {
  std::filesystem::path file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream{file, std::ios::binary} << bytes;
  return file;
}

}  // namespace ifcsdf::test
