#include "ifc/files.h"

#include <zip.h>

#define ZLIB_CONST
#include <zlib.h>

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

std::string gzipped(const std::string& content) {
  const Scratch folder;
  const std::filesystem::path path = folder / "model.gz";
  gzFile file = gzopen(path.c_str(), "wb1");
  gzfwrite(content.data(), 1, content.size(), file);
  REQUIRE(gzclose(file) == Z_OK);
  std::string bytes = bytes_of(path);
  offer_as_seed(bytes);
  return bytes;
}

std::string zipped_with_deflate64(const std::string& name, const std::string& content) {
  // Deflate is Deflate64 too, as long as no match is 258 bytes long.
  std::string bytes = zipped({{name, content}});
  bytes[8] = bytes[bytes.rfind("PK\1\2") + 10] = ZIP_CM_DEFLATE64;
  offer_as_seed(bytes);
  return bytes;
}

}  // namespace ifcsdf::test
