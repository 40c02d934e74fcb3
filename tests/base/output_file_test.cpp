#include "base/output_file.h"

#include "ifcsdf/error.h"
#include "support/catch.h"
#include "support/scratch.h"

namespace ifcsdf::test {

namespace fs = std::filesystem;

TEST_CASE("an output file appears only when it is committed") {
  const Scratch scratch;
  const fs::path path = scratch.put("out", "old");
  fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write);
  OutputFile{path}.write("abandoned");
  CHECK(bytes_of(path) == "old");

  OutputFile file{path};
  file.write("0 rows");
  file.write_at(0, "2");
  file.write("!");
  CHECK(bytes_of(path) == "old");
  file.commit();
  CHECK(bytes_of(path) == "2 rows!");
  CHECK(fs::status(path).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
  CHECK(scratch.file_count() == 1);
}

TEST_CASE("an output file goes where a link leads, even if nothing is there yet") {
  const Scratch scratch;
  fs::create_symlink("target", scratch / "link");
  for (const std::string bytes : {"first", "second"}) {
    OutputFile file{scratch / "link"};
    file.write(bytes);
    file.commit();
    CHECK(fs::is_symlink(scratch / "link"));
    CHECK(bytes_of(scratch / "target") == bytes);
  }
}

TEST_CASE("a path that cannot be written is refused at once, with the cause") {
  const Scratch scratch;
  fs::create_symlink("loop", scratch / "loop");
  CHECK_THROWS_WITH(OutputFile{scratch / "absent/out"}, Says("absent/out: cannot write: No such"));
  CHECK_THROWS_WITH(OutputFile{scratch / "."}, Says("Is a directory"));
  CHECK_THROWS_AS(OutputFile{scratch / "loop"}, FileError);
}

}  // namespace ifcsdf::test
