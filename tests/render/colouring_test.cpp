#include "ifcsdf/colouring.h"

#include <algorithm>

#include "render/canvas.h"
#include "render/pictures.h"
#include "support/scratch.h"
#include "support/seeds.h"

namespace ifcsdf::test {
namespace {

using Texts = std::vector<std::string>;

/// Three blocks, from the bottom up.
Scene stack() {
  return Scene{{{.solid = cuboid({0, 0, 0}, {1, 1, 1}),
                 .id = "a",
                 .ifc_class = "IfcWall",
                 .storey = "Ground"},
                {.solid = cuboid({0, 0, 1}, {1, 1, 2}),
                 .id = "b",
                 .ifc_class = "IfcBeam",
                 .storey = "First"},
                {.solid = cuboid({0, 0, 2}, {1, 1, 3}), .id = "c", .ifc_class = "IfcWall"}}};
}

Picture coloured(const Colouring& colouring, int width = 300) {
  return render(stack(), {.width = width,
                          .height = 150,
                          .camera = {.view = View::front},
                          .shading = Shading::flat,
                          .samples = 1,
                          .colour_by = colouring});
}

glm::ivec4 colour_of(const Picture& picture, std::int32_t element) {
  const auto at =
      static_cast<int>(std::ranges::find(picture.element, element) - picture.element.begin());
  return pixel(picture.colour, at % picture.colour.width, at / picture.colour.width);
}

/// Whether a pixel that shows no element has the colour.
bool is_in_legend(const Picture& picture, glm::ivec4 colour) {
  const int width = picture.colour.width;
  for (int i = 0; i < std::ssize(picture.element); ++i) {
    if (picture.element[i] == no_element &&
        difference(pixel(picture.colour, i % width, i / width), colour) <= 3)
      return true;
  }
  return false;
}

struct Reading {
  Colouring colouring;
  Texts warnings;
};

Reading reading_of(const std::string& text, std::string_view column = {}) {
  offer_as_seed(text);
  const Scratch scratch;
  Reading reading;
  reading.colouring = Colouring::read(
      scratch.put("values.csv", text), stack(),
      [&](const std::string& line) { reading.warnings.push_back(line); }, column);
  return reading;
}

}  // namespace

TEST_CASE("classes come in the order of the alphabet, and storeys from the lowest") {
  const Colouring classes = Colouring::by_class(stack());
  CHECK(classes.categories == Texts{"IfcBeam", "IfcWall"});
  CHECK(classes.values == std::vector<double>{1, 0, 1});
  const Colouring storeys = Colouring::by_storey(stack());
  CHECK(storeys.categories == Texts{"Ground", "First"});
  CHECK(storeys.values[0] == 0);
  CHECK(storeys.values[1] == 1);
  CHECK(std::isnan(storeys.values[2]));
}

TEST_CASE("numbers run from one end of viridis to the other, and no value is grey") {
  const Picture picture = coloured({"Cost", {10, NAN, 30}});
  CHECK(colour_of(picture, 0) == glm::ivec4{0x44, 0x01, 0x54, 255});
  CHECK(colour_of(picture, 2) == glm::ivec4{0xfd, 0xe7, 0x25, 255});
  CHECK(colour_of(picture, 1).r == colour_of(picture, 1).b);
  for (int element = 0; element < 3; ++element)
    CHECK(is_in_legend(picture, colour_of(picture, element)));
}

TEST_CASE("numbers of both signs are blue under zero and red over it") {
  const Picture picture = coloured({"", {-2, 0, 3}});
  CHECK(colour_of(picture, 0).b > colour_of(picture, 0).r + 50);
  CHECK(colour_of(picture, 2).r > colour_of(picture, 2).b + 50);
  CHECK(colour_of(picture, 1) == colour_of(coloured({"", {-9, 0, 1}}), 1));
}

TEST_CASE("each category has one colour, and a small picture has no legend") {
  const Picture picture = coloured(Colouring::by_class(stack()));
  CHECK(colour_of(picture, 0) == colour_of(picture, 2));
  CHECK(difference(colour_of(picture, 0), colour_of(picture, 1)) > 50);
  CHECK(is_in_legend(picture, colour_of(picture, 1)));
  CHECK_FALSE(is_in_legend(coloured(Colouring::by_class(stack()), 200), colour_of(picture, 1)));
}

TEST_CASE("a legend takes any text, any number of categories and any finite numbers") {
  CHECK_NOTHROW(
      coloured({"\xff\n屋根" + std::string(999, 'x'), {0, 500, 999}, Texts(1000, "Этаж")}));
  CHECK_NOTHROW(coloured({"", {-1.7e308, 0, 1.7e308}}));
  CHECK_NOTHROW(coloured({"", {0, 0, 0}}));
  CHECK_NOTHROW(coloured({"", {NAN, NAN, NAN}}));
  CHECK(elided("Erdgeschoß Süd", 7) == "Erd…Süd");
}

TEST_CASE("a legend that cannot list every category lists those that show") {
  const Picture picture = coloured({"", {97, 98, 99}, Texts(100, "A")});
  for (const int element : {0, 1, 2}) CHECK(is_in_legend(picture, colour_of(picture, element)));
}

TEST_CASE("values that do not fit the scene are refused") {
  CHECK_THROWS_WITH(coloured({"", {1, 2}}), Says("2 values for 3 elements"));
  CHECK_THROWS_WITH(coloured({"", {1, infinity, 2}}), Says("element 1"));
  CHECK_THROWS_WITH(coloured({"", {0, 0, 1}, {"only"}}), Says("category"));
}

TEST_CASE("a table of numbers is read as spreadsheets write it") {
  const auto [colouring, warnings] = reading_of(GENERATE(
      "id,Cost\na,1.5\nb,-2\nc,1000\n", "\xEF\xBB\xBFid;Cost\r\na;1,5\r\n\r\nb;-2\r\nc;1.000",
      "Estimate\n\nCost\tGlobalId\n1.5\ta\n1,000\tc\n-2\tb\n",
      "# Note\n,id,Cost,\n,\"a\",\"1,5\",\n,b,-2,\n,c,1e3,\n,b,-2\n"));
  CHECK(colouring.title == "Cost");
  CHECK(colouring.values == std::vector<double>{1.5, -2, 1000});
  CHECK(colouring.categories.empty());
  CHECK(warnings.empty());
}

TEST_CASE("text stays as it is written") {
  CHECK(reading_of("a,None\nb,\"6\"\", wet\"\nc,=Größe\n").colouring.categories ==
        Texts{"None", "6\", wet", "=Größe"});
  CHECK(reading_of("a,01\nb,02\nc,010\n").colouring.categories == Texts{"01", "02", "010"});
  const auto [colouring, warnings] = reading_of("a,30\nb,60\nc,REI 90\n");
  CHECK(colouring.categories == Texts{"30", "60", "REI 90"});
  CHECK_THAT(warnings.at(0), Says("line 3"));
  CHECK_THAT(reading_of("a,3 mm\nb,6 mm\nc,9 mm\n").warnings.at(0), Says("as text"));
}

TEST_CASE("texts that read the same are one category") {
  const auto categories = [](const std::string& a, const std::string& b) {
    return reading_of("a," + a + "\nb," + b + "\nc," + a).colouring.categories;
  };
  CHECK(categories("Gepru\u0308ft", "Gepr\u00fcft") == Texts{"Gepr\u00fcft"});
  CHECK(categories("\u1112\u1161\u11ab", "\ud55c") == Texts{"\ud55c"});
  CHECK(categories("Built\u00a0late", "Built \u2009late\u3000") == Texts{"Built late"});
  CHECK(categories("Re\u2011do\u200b", "Re-d\u00ado") == Texts{"Re-do"});
  CHECK(categories("m\u00b2", "m2").size() == 2);
  CHECK(categories("late", "Late").size() == 2);
  const Scene floors{
      {{.solid = Sphere{1}, .storey = "Su\u0308d"}, {.solid = Sphere{1}, .storey = "S\u00fcd"}}};
  CHECK(Colouring::by_storey(floors).categories == Texts{"S\u00fcd"});
  const std::vector<std::optional<std::string>> texts{"West", "Su\u0308d", {}, "S\u00fcd"};
  const Colouring wings = Colouring::by_text(texts);
  CHECK(wings.categories == Texts{"West", "S\u00fcd"});
  CHECK((wings.values[0] == 0 && wings.values[1] == 1 && std::isnan(wings.values[2]) &&
         wings.values[3] == 1));
}

TEST_CASE("amounts with a currency or a unit are told from codes") {
  const auto warnings = [](const std::string& cell) {
    return reading_of("a;" + cell + "\nb;" + cell + "\nc;" + cell).warnings;
  };
  for (const char* amount :
       {"$1250.50", "-$5", "€ 1.250,50", "90€", "90\u00a0€", "US$12", "CHF 1'250.50", "kr. 90",
        "£1,200", "(12.50)", "12mm", "12m²", "45°", "12%"}) {
    CAPTURE(amount);
    REQUIRE(warnings(amount).size() == 1);
    CHECK_THAT(warnings(amount)[0], Says("is not a number"));
  }
  for (const char* code : {"REI 60", "C30/37", "3F", "Zone 2", "2024-01-05", "R 60", "$"}) {
    CAPTURE(code);
    CHECK(warnings(code).empty());
  }
}

TEST_CASE("a table of several columns gives the one that is named") {
  const std::string table =
      "Site report\nNo,GlobalId,Status,Cost,cost,Note\n1,a,late,1.5,7\n2,b,,-2,8,\"wet, "
      "cold\"\n3,c,late,3,9,\n";
  CHECK(reading_of(table, "Cost").colouring.values == std::vector<double>{1.5, -2, 3});
  CHECK(reading_of(table, "cost").colouring.values == std::vector<double>{7, 8, 9});
  CHECK(reading_of(table, "Cost").warnings.empty());
  CHECK(reading_of(table, "status").colouring.categories == Texts{"late"});
  CHECK(reading_of(table, "4").colouring.title == "Cost");
  CHECK(reading_of("a;x;1\nb;y;2\nc;z;3\n", "3").colouring.values == std::vector<double>{1, 2, 3});

  CHECK_THROWS_WITH(reading_of(table),
                    Says("line 2") && Says("\"Status\", \"Cost\"") && Says("--colour-column"));
  CHECK_THROWS_WITH(reading_of(table, "Price"), Says("\"Price\"") && Says("\"Status\""));
  CHECK_THROWS_WITH(reading_of(table, "COST"), Says("columns 4 and 5"));
  CHECK_THROWS_WITH(reading_of(table, "7"), Says("no column"));
  CHECK_THROWS_WITH(reading_of(table + "4,c,late,3,5,9,x\n", "Cost"),
                    Says("line 6") && Says("decimal comma"));
}

TEST_CASE("a first row with a remark for its id is not taken for the header") {
  const std::string table = "Trade,GlobalId,Cost\nGlass,to do,9\nTile,a,1\nTile,b,2\nWood,c,3\n";
  const auto [colouring, warnings] = reading_of(table, GENERATE("Cost", "3"));
  CHECK(colouring.title == "Cost");
  CHECK(colouring.values == std::vector<double>{1, 2, 3});
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], Says("line 2") && Says("\"to do\""));
  CHECK(reading_of("GlobalId,Trade\nto do,Glass\na,Tile\n", "trade").colouring.title == "Trade");
}

TEST_CASE("unknown ids and elements with no value are told of") {
  const auto [colouring, warnings] = reading_of("x,7\na,1\nb,#N/A\ny,text\n");
  CHECK(colouring.title == "values");
  CHECK(colouring.values[0] == 1);
  REQUIRE(warnings.size() == 2);
  CHECK_THAT(warnings[0], Says("values.csv: line 1") && Says("2 such rows"));
  CHECK_THAT(warnings[1], Says("2 of the 3 elements"));
}

TEST_CASE("a table that cannot be read in one way is refused, with its line") {
  CHECK_THROWS_WITH(reading_of("a,1\nb,2\na,3\n"), Says("values.csv: line 3") && Says("line 1"));
  CHECK_THROWS_WITH(reading_of("a,1\nb,2,5\n"), Says("line 2") && Says("decimal comma"));
  CHECK_THROWS_WITH(reading_of("a;1\nb;1,250\n"), Says("line 2") && Says("thousands"));
  CHECK_THROWS_WITH(reading_of("a,1\nb,inf\n"), Says("line 2") && Says("finite"));
  CHECK_THROWS_WITH(reading_of("a,1\nb,\"2\n"), Says("line 2") && Says("quote"));
  CHECK_THROWS_WITH(reading_of("x,1\n"), Says("GlobalId"));
  CHECK_THROWS_WITH(reading_of("a\nb\n"), Says("value"));
  CHECK_THROWS_WITH(reading_of(""), Says("no rows"));
}

}  // namespace ifcsdf::test
