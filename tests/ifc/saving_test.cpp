#include <algorithm>
#include <locale>

#include "ifc/files.h"
#include "ifc/sketch.h"
#include "ifcsdf/error.h"
#include "support/scratch.h"

namespace ifcsdf::test {
namespace {

std::string clean_file() {
  return file_of("#1=IFCWALL('1',$,'ä',$,$,$," + shape_of(block("0,0,0", "1.5,2.25,3.")) + ");");
}

void check_is_clean(const Model& model) {
  REQUIRE(ids_of(model) == "1");
  CHECK(model.scene.elements()[0].name == "ä");
  CHECK(model.scene.elements()[0].ifc_class == "IfcWall");
  CHECK(findings(model).empty());
  check_bounds(model, {0, 0, 0}, {1.5, 2.25, 3});
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != text.npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string widened(const std::string& latin1, int width, bool big_endian) {
  std::string wide;
  const std::string zeros(width - 1, '\0');
  for (const char c : latin1) wide += big_endian ? zeros + c : c + zeros;
  return wide;
}

}  // namespace

TEST_CASE("a file reads the same however it is saved") {
  const std::string clean = clean_file();
  const std::string latin1 = replaced(clean, "ä", "\xE4");
  std::string lower = clean;
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c;
  std::string wrapped;
  for (std::size_t at = 0; at < clean.size(); at += 17) wrapped += clean.substr(at, 17) + "\r\n";

  const std::pair<const char*, std::string> variants[] = {
      {"clean", clean},
      {"UTF-8 mark", "\xEF\xBB\xBF" + clean},
      {"Latin-1", latin1},
      {"UTF-16 LE", "\xFF\xFE" + widened(latin1, 2, false)},
      {"UTF-16 BE", "\xFE\xFF" + widened(latin1, 2, true)},
      {"UTF-16 unmarked", widened(latin1, 2, false)},
      {"UTF-32", widened(latin1, 4, true)},
      {"CRLF", replaced(clean, "\n", "\r\n")},
      {"CR", replaced(clean, "\n", "\r")},
      {"one line", replaced(clean, "\n", "")},
      {"wrapped", wrapped},
      {"lower case", lower},
      {"comments", "/* a */" + replaced(clean, ",", " /* ',#1=IFCWALL(); */, ")},
      {"padded", clean + std::string(100, '\0') + "\x1A"},
      {"huge numbers", replaced(clean, "#9", "#9000000000009")},
      {"gzip", gzipped(clean)},
      {"gzip in members", gzipped(clean.substr(0, 99)) + gzipped("") + gzipped(clean.substr(99))},
      {"gzip, padded", gzipped(clean) + std::string(100, '\0')},
      {"gzip twice", gzipped(gzipped(clean))},
      {"gzip of UTF-16", gzipped(widened(latin1, 2, false))},
      {"gzip of an archive", gzipped(zipped({{"a.ifc", clean}}))},
      {"Deflate64", zipped_with_deflate64("a.ifc", clean)},
      {"zipped", zipped({{"__MACOSX/._a.ifc", "x"}, {"read me", "x"}, {"in/A.IFC", clean}})},
  };
  for (const auto& [name, bytes] : variants) {
    CAPTURE(name);
    check_is_clean(load_bytes(bytes));
  }
}

TEST_CASE("neither a path with spaces and accents nor a decimal comma matters") {
  struct Comma : std::numpunct<char> {
    [[nodiscard]] char do_decimal_point() const override { return ','; }
  };
  const Scratch folder;
  const std::locale before = std::locale::global({std::locale::classic(), new Comma});
  const Model model = load(folder.put("mon modèle/é 1.ifc", clean_file()));
  std::locale::global(before);
  check_is_clean(model);
}

TEST_CASE("what is not IFC text is refused in one line with the file and the cause") {
  const std::string clean = clean_file();
  const std::string archive = zipped({{"a.ifc", clean}});
  const std::pair<std::string, const char*> refusals[] = {
      {"", "empty"},
      {"\xEF\xBB\xBF \n", "empty"},
      {"Minutes of the meeting\n1, 2 and 3 agree\n", "not an IFC file"},
      {"x,y,z\n1,2,3\n", "a scan"},
      {"2\n1\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n1 2 3\n4 5 6",
       "a scan"},
      {"LASF....", "a scan, or another file of points (LAS or LAZ)"},
      {"ASTM-E57", "(E57)"},
      {"ply\r\nformat ascii 1.0", "(PLY)"},
      {"\x93NUMPY\1", "(npy)"},
      {"# .PCD v0.7", "(PCD)"},
      {"<?xml version='1.0'?><ifcXML/>", "ifcXML"},
      {"<!DOCTYPE html><html>", "web page"},
      {R"({"header": {"ifcxVersion": "ifcx_alpha"}})", "IFC5"},
      {"\x1F\x8B\x08 packed", "gzip"},
      {replaced(clean, "IFC4", "AUTOMOTIVE_DESIGN"), "AUTOMOTIVE_DESIGN"},
      {replaced(clean, "IFC4", "IFC20_LONGFORM"), "IFC20_LONGFORM"},
      {gzipped(clean).substr(0, 200), "gzip file is truncated"},
      {gzipped(clean).replace(200, 4, "junk"), "gzip file is damaged"},
      {gzipped(gzipped(gzipped(clean))), "gzip over and over"},
      {"BZh91AY", "bzip2"},
      {replaced(clean, "FILE_SCHEMA", "FILE_NAME"), "no schema"},
      {clean.substr(0, clean.rfind("ENDSEC")), "truncated"},
      {archive.substr(0, archive.size() / 2), "truncated"},
      {zipped({{"a.ifcxml", "<x/>"}}), "ifcXML"},
      {zipped({{"linked/b.ifc", clean}, {"a.ifcxml", "<x/>"}}), "ifcXML"},
      {zipped({{"a.txt", clean}}), "no .ifc"},
  };
  for (const auto& [bytes, cause] : refusals) {
    CHECK_THROWS_WITH(load_bytes(bytes, {}, "house.ifc"),
                      Says("house.ifc: ") && Says(cause) && !Says("\n"));
  }
  CHECK_THROWS_AS(load("no such file.ifc"), FileError);
}

TEST_CASE("a damaged archive fails its checksum") {
  std::string archive = zipped({{"a.ifc", clean_file()}});
  archive[120] ^= 1;
  CHECK_THROWS_WITH(load_bytes(archive), Says("cannot unpack a.ifc"));
}

TEST_CASE("a damaged Deflate64 member fails its checksum") {
  std::string archive = zipped_with_deflate64("a.ifc", clean_file());
  archive[14] ^= 1;
  archive[archive.rfind("PK\1\2") + 16] ^= 1;
  CHECK_THROWS_WITH(load_bytes(archive), Says("cannot unpack a.ifc: its checksum is wrong"));
}

TEST_CASE("the members of a gzip file share one limit on their size") {
  const std::string member = gzipped(std::string(1 << 20, ' '));
  std::string members;
  for (int i = 0; i < 100; ++i) members += member;
  CHECK_THROWS_WITH(load_bytes(gzipped(members)), Says("past the limit"));
}

TEST_CASE("outside strings, // starts a comment, with a warning") {
  std::string text = replaced(clean_file(), ";\n", "; // it's; #1=(\r");
  text = replaced(text, "'ä'", "'http://ä' // a name\n");
  const Model model = load_bytes("// first\n" + text + "// last");
  CHECK_THAT(findings(model), Says("read as a comment"));
  REQUIRE(ids_of(model) == "1");
  CHECK(model.scene.elements()[0].name == "http://ä");
  check_bounds(model, {0, 0, 0}, {1.5, 2.25, 3});
}

TEST_CASE("older schemas are read as their successors, with a warning") {
  for (const std::string schema : {"IFC2X_FINAL", "IFC2X2_FINAL", "IFC2X4_RC3"}) {
    const Model model = body_of(block("0,0,0", "1,2,3"), {.schema = schema});
    CHECK_THAT(findings(model),
               Says(schema + (schema[5] == '4' ? " is read as IFC4" : " is read as IFC2X3")));
    check_bounds(model, {0, 0, 0}, {1, 2, 3});
  }
  CHECK_THAT(findings(body_of(extrusion("[LSHAPEPROFILEDEF(.AREA.,$,$,2,2,0.1,$,$,$)]"),
                              {.schema = "IFC2X2_FINAL"})),
             Says("centroids"));
}

TEST_CASE("a complex instance is read as the record of its class") {
  const std::string records =
      "#1=(IFCBUILDINGELEMENT()IFCELEMENT($)IFCOBJECT($)IFCOBJECTDEFINITION()IFCPRODUCT($," +
      shape_of("#2") +
      ")IFCROOT('g',$,'a)(b',$) IFCWALL ($));"
      "#2=(IFCBLOCK(1000.,2000.,3000.)IFCCSGPRIMITIVE3D(@<0,0,0>)IFCREPRESENTATIONITEM());"
      "#3=(IFCNAMEDUNIT(*,.LENGTHUNIT.)IFCSIUNIT(.MILLI.,.METRE.));";
  const Model model = model_of(records, {}, {.length_unit = "#3"});
  REQUIRE(ids_of(model) == "g");
  CHECK(findings(model).empty());
  CHECK(model.scene.elements()[0].ifc_class == "IfcWall");
  CHECK(model.scene.elements()[0].name == "a)(b");
  check_bounds(model, {0, 0, 0}, {1, 2, 3});
  CHECK_THAT(findings(model_of(records + "#4=(IFCSLAB($)IFCWALL($));")),
             Says("#4 (a complex instance): it is not of one known class"));
}

TEST_CASE("a broken escape is a warning and costs no entity") {
  const Model model = load_bytes(replaced(file_of(product(1, "WALL", block("0,0,0", "1,1,1")) +
                                                  product(2, "WALL", block("2,0,0", "1,1,1"))),
                                          "'n1'", R"('a;\X2\00E4\S\'\Q')"));
  REQUIRE(ids_of(model) == "g1 g2");
  CHECK(model.scene.elements()[0].name == R"(a;ä§\Q)");
  CHECK_THAT(findings(model), Says("#1 IfcWall") && Says("broken escape"));
}

TEST_CASE("doubts about the file are warnings") {
  CHECK_THAT(findings(load_bytes("???" + clean_file())), Says("before ISO-10303-21"));
  CHECK_THAT(findings(model_of(product(1, "WALL", ""))), Says("no placed body") && !Says("types"));
  CHECK_THAT(findings(model_of("#1=IFCWALLTYPE('t',$,$,$,$,$,([REPRESENTATIONMAP(@<0,0,0>,"
                               "[SHAPEREPRESENTATION(#900001,'Body',$,([SPHERE($,1)]))])]));")),
             Says("types only"));
  CHECK_THAT(findings(model_of(product(1, "WALL", "") + product(1, "SLAB", "[SPHERE($,1)]"))),
             Says("#1: different records"));
  CHECK_THAT(findings(load_bytes(zipped({{"a.ifc", clean_file()}, {"b.ifc", clean_file()}}))),
             Says("only a.ifc"));
}

TEST_CASE("the model of an archive is the one in its main folder") {
  const std::string main = GENERATE("main.ifc", "./main.IFC", "/main.ifc", "site/main.ifc");
  const auto one_wall = [](int id) {
    return file_of(product(id, "WALL", block("0,0,0", "1,1,1")));
  };
  const Model model = load_bytes(zipped({{"site/linked/a.ifc", one_wall(1)},
                                         {"._main.ifc", "attributes"},
                                         {main, one_wall(2)},
                                         {"site\\b.ifc", one_wall(3)}}));
  CHECK(ids_of(model) == "g2");
  CHECK_THAT(findings(model), Says("holds 3 models"));
}

}  // namespace ifcsdf::test
