#include "ifc/files.h"

#include <zip.h>

#include "support/catch.h"
#include "support/scratch.h"
#include "support/seeds.h"

namespace ifcsdf::test {

std::string zipped(const std::vector<std::pair<std::string, std::string>>& members) {
  const Scratch folder;
  const std::filesystem::path path = folder / "archive.zip";
  zip_t* archive = zip_open(path.c_str(), ZIP_CREATE, nullptr);
  for (const auto& [name, content] : members) {
    zip_file_add(archive, name.c_str(),
                 zip_source_buffer(archive, content.data(), content.size(), 0), 0);
  }
  REQUIRE(zip_close(archive) == 0);
  std::string bytes = bytes_of(path);
  offer_as_seed(bytes);
  return bytes;
}

}  // namespace ifcsdf::test
