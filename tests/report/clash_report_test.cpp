#include "ifcsdf/clash_report.h"

#include "report/clashes/earlier_clashes.h"
#include "support/catch.h"
#include "support/scenes.h"
#include "support/scratch.h"
#include "support/seeds.h"

namespace ifcsdf::test {
namespace {

Scene beam_and_pipes(std::initializer_list<double> heights) {
  std::vector<Element> elements{{.solid = cuboid({0, 0, 0}, {9, 0.2, 0.4}), .id = "beam"}};
  for (const double z : heights) {
    const auto x = static_cast<double>(elements.size());
    elements.push_back({.solid = rod({x, -1, z}, {x, 1, z}, 0.05),
                        .id = "pipe " + std::to_string(elements.size()),
                        .name = "<b>{{rows}}"});
  }
  return Scene{elements};
}

}  // namespace

TEST_CASE("a clash is new unless an earlier report has its two elements") {
  const Scratch scratch;
  const Scene before = beam_and_pipes({0.3, 0.3, 1});
  write_clashes(before, before.clashes(), scratch / "before.json");
  const Scene now = beam_and_pipes({0.1, 1, 0.3});
  const std::vector<Clash> clashes = now.clashes();
  const std::vector<Clash> added = new_clashes(now, clashes, scratch / "before.json");
  REQUIRE(added.size() == 1);
  CHECK(added[0].b == 3);
  write_clashes(now, clashes, scratch / "now.html", {.since = scratch / "before.json"});
  CHECK_THAT(bytes_of(scratch / "now.html"),
             Says("1 clash is new and 1 resolved") && !Says("<b>{{rows}}"));
  offer_as_seed(bytes_of(scratch / "before.json"));
}

TEST_CASE("a bad earlier report of clashes is refused with its place") {
  const auto parse = [](const std::string& text) {
    return report::parse_earlier_clashes(text, "x");
  };
  const std::string side = R"({"id": "a", "point": [0, 0, 0]})";
  const auto with = [&](const std::string& b, const std::string& rest) {
    return R"({"clashes": [{"a": )" + side + R"(, "b": )" + b + ", " + rest + "}]}";
  };
  const std::string figures = R"("kind": "gap", "distance": 1)";
  CHECK(parse(with(side, figures)).pairs.at(0).kind == ClashKind::gap);
  CHECK_THROWS_WITH(parse(with(side, R"("kind": "x", "distance": 1)")),
                    "x: clash 1 of its list has no valid kind");
  CHECK_THROWS_WITH(parse(with(side, R"("kind": "gap")")), Says("no valid distance"));
  CHECK_THROWS_WITH(parse(with(R"({"id": "b", "point": [0, 1e99, 0]})", figures)), Says("point"));
  CHECK_THROWS_WITH(parse(with(R"({"id": 3})", figures)), Says("no valid id"));
  CHECK_THROWS_WITH(parse(R"({"elements": []})"), Says("no list of clashes"));
  CHECK_THROWS_WITH(parse(R"({"clashes": [)"), Says("at byte"));
  CHECK_THROWS_WITH(parse(std::string(100, '[')), Says("8 levels"));
}

}  // namespace ifcsdf::test
