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

constexpr std::size_t long_count = File::run_size / 4;

/// A line for each record, enough for several threads, with `between` after every 5,000th.
std::string long_data(const std::string& between) {
  std::string text;
  for (std::size_t id = 1; id <= long_count; ++id) {
    const std::string number = std::to_string(id);
    text.append("#")
        .append(number)
        .append(id % 3 == 0 ? "=B(" : "=A(")
        .append(number)
        .append(");\n");
    if (id % 5000 == 0) text += between;
  }
  return text;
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

TEST_CASE("in a long file, lines that only look like records are not read") {
  std::string lines;
  while (lines.size() < File::run_size / 2) lines += "\n#7=C(0);";
  const std::string between = GENERATE_COPY(as<std::string>{}, "", "/*" + lines + "*/\n",
                                            "#0=A(0,'" + lines + "');\n", "#0=(A(0)\nB(0));\n");
  const std::string text = with_data(long_data(between));
  const File file{text};
  CHECK(file.records().size() == long_count + (between.starts_with('#') ? 1 : 0));
  CHECK(file.repeated_ids().empty());
  std::size_t right = 0;
  for (std::size_t id = 1; id <= long_count; ++id) {
    const bool same = first_number(file, id) == id &&
                      file.keywords()[file.find(id)->keyword] == (id % 3 == 0 ? "B" : "A");
    right += same ? 1 : 0;
  }
  CHECK(right == long_count);
}

TEST_CASE("in a long file, the first damaged record is named by its line") {
  const std::string data = long_data("");
  CHECK_THROWS_WITH(File{with_data(data + "#0 A(1);\n" + data + "#=A(1);\n")},
                    Says("line " + std::to_string(long_count + 6) + ": record #0"));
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
