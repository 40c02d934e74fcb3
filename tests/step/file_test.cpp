#include "step/file.h"

#include "support/catch.h"

namespace ifcsdf::step {
namespace {

using test::Says;

std::string with_data(const std::string& records) {
  return "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('ifc4'));\nENDSEC;\nDATA;\n" + records +
         "\nENDSEC;\nEND-ISO-10303-21;\n";
}

std::optional<double> first_number(const File& file, std::uint64_t id) {
  const Record* record = file.find(id);
  return record != nullptr ? record->parameters().first().number() : std::nullopt;
}

}  // namespace

TEST_CASE("records are found by number, however they are numbered") {
  const std::string text =
      with_data("#18446744073709551615=A(1);#7=B(2);#0=A(3);#900000000000=A(4);#8=A(5);");
  const File file{text};
  CHECK(file.schema() == "IFC4");
  CHECK(first_number(file, 18446744073709551615U) == 1);
  CHECK(first_number(file, 7) == 2);
  CHECK(first_number(file, 0) == 3);
  CHECK(first_number(file, 900000000000) == 4);
  CHECK(first_number(file, 8) == 5);
  CHECK(file.find(9) == nullptr);
  CHECK(file.find(900000000001) == nullptr);
  CHECK(file.keywords()[file.find(7)->keyword] == "B");
}

TEST_CASE("of records with one number the last counts, and a plain copy is no conflict") {
  const std::string text = with_data("#1=A(1);#2=A(2);#1=A(3);#2=A(2);");
  const File file{text};
  CHECK(file.records().size() == 2);
  CHECK(first_number(file, 1) == 3);
  REQUIRE(file.repeated_ids().size() == 1);
  CHECK(file.repeated_ids()[0] == 1);
}

TEST_CASE("comments and line breaks may stand anywhere") {
  const std::string text = with_data(
      "/* #9=A('); */ #1/*=*/ = /**/A/*(*/ ( /*,'*/ 1\r\n2.5/*;*/, '/* te\nxt */' )/**/ ;\n"
      "#2=(A(1)B(2));ENDSEC;DATA(('more'),('IFC4'));#3\t=\tA(3);");
  const File file{text};
  CHECK(file.records().size() == 3);
  CHECK(first_number(file, 1) == 12.5);
  CHECK(file.find(1)->parameters().first().next().text().value_or(Text{}).utf8 == "/* text */");
  CHECK(file.keywords()[file.find(2)->keyword].empty());
  CHECK(first_number(file, 3) == 3);
}

TEST_CASE("a file cut short anywhere is an error") {
  const std::string text = with_data("#1=A('text',/* remark */(1.,2.));");
  for (std::size_t size = 12; size + 2 < text.size(); ++size) {
    CAPTURE(size);
    CHECK_THROWS_WITH(File{text.substr(0, size)}, Says("truncated"));
  }
}

TEST_CASE("two files joined into one are refused, not read as the first") {
  const std::string text = with_data("#1=A(1);");
  CHECK_THROWS_WITH(File{text + text}, Says("line 8: a second file"));
  CHECK_THROWS_WITH(File{text + "\xEF\xBB\xBF" + text}, Says("a second file"));
  const std::string signed_text = text + "SIGNATURE;AAAA ENDSEC;";
  CHECK(File{signed_text}.records().size() == 1);
}

TEST_CASE("a damaged record is named by its line") {
  const std::string record = GENERATE(as<std::string>{}, "#2=A(1)\n#3=A(2);", "#=A(1);", "#2 A(1);",
                                      "#2=A(1;", "2=A(1);", "#99999999999999999999=A(1);");
  CHECK_THROWS_WITH(File{with_data("#1=A(0);\r" + record)}, Says("line 7: "));
}

}  // namespace ifcsdf::step
