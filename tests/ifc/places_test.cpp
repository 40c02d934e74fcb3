// The rooms and storeys of points, and files that are placed by a matrix.
#include <fmt/format.h>

#include "ifc/sketch.h"
#include "ifcsdf/keys.h"
#include "ifcsdf/rooms.h"

namespace ifcsdf::test {
namespace {

/// A storey of a building, which holds those products. `elevation` may be "$".
std::string level(int id, int building, const std::string& name, const std::string& elevation,
                  const std::string& products) {
  return fmt::format(
      "#{0}=IFCBUILDINGSTOREY('s{0}',$,'{2}',$,$,$,$,$,$,{3});#{5}=IFCRELAGGREGATES('r',$,$,$,["
      "BUILDING("
      "'b{1}',$,'B{1}')],(#{0}));#{6}=IFCRELCONTAINEDINSPATIALSTRUCTURE('r',$,$,$,({4}),#{0});",
      id, building, name, elevation, products, id + 100, id + 200);
}

Model files_of(const std::vector<std::string>& records, const LoadOptions& options = {}) {
  std::vector<std::string> texts(records.size());
  std::vector<ModelBytes> files;
  for (std::size_t i = 0; i < records.size(); ++i)
    files.push_back({texts[i] = file_of(records[i]), fmt::format("site/{}.ifc", i)});
  return load_bytes(files, options);
}

/// Each point's space and storey.
std::string places_of(const std::vector<std::string>& records,
                      const std::vector<glm::dvec3>& points) {
  const Model rooms = files_of(records, {.include = {"IfcSpace"}});
  const std::vector<std::string> labels = storey_labels(rooms.storeys);
  std::string text;
  for (const auto& [space, storey] : locate(files_of(records).scene, rooms, points)) {
    text += (space < 0 ? "" : rooms.scene.elements()[space].id) +
            (storey < 0 ? "" : labels[storey]) + '|';
  }
  return text;
}

}  // namespace

TEST_CASE("a point gets the room, and not the flat or the gross area around it") {
  const std::string records =
      product(1, "SPACE", block("-1,-1,0", "20,6,1")) +  // A gross area, lower than the rooms.
      product(2, "SPACE", block("0,0,0", "9,4,3")) +     // A flat, with a wall from x = 4 to 5.
      product(3, "SPACE", block("0,0,0", "4,4,3")) + product(4, "SPACE", block("5,0,0", "4,4,3")) +
      product(5, "SPACE", block("9,0,0", "1,4,3"));  // A corridor beside the flat.
  CHECK(places_of({records}, {{3.9, 2, 0.5},
                              {4.005, 2, 0.5},
                              {4.5, 2, 0.5},
                              {8.995, 2, 2},
                              {9.005, 2, 2},
                              {15, 2, 0.5},
                              {15, 2, 2},
                              {NAN, 0, 0}}) == "g3|g3|g2|g4|g5|g1|||");
}

TEST_CASE("a point gets a storey of the building that it is in") {
  const std::string east = product(3, "WALL", block("50,0,1.5", "9,1,6")) +
                           level(12, 2, "B0", "1.5", "#3") + level(13, 2, "B1", "4.5", "");
  const std::string west = product(1, "WALL", block("0,0,0", "9,1,6")) +
                           level(10, 1, "A0", "0.", "#1") + level(11, 1, "A1", "3.", "");
  const std::vector<glm::dvec3> points{{5, 0, 2}, {5, 3, 5}, {55, 0, 3.5}, {55, 0, 0.5}};
  CHECK(places_of({west + east}, points) == "A0|A1|B0||");
  CHECK(places_of({west, east}, points) == "A0|A1|B0||");

  CHECK(places_of({west + east + level(14, 2, "B1", "4.5", "")}, points) == "A0|A1|B0||");

  // Storeys in no building are apart from those in one.
  const std::string loose = product(3, "WALL", block("50,0,1.5", "9,1,6")) +
                            "#12=IFCBUILDINGSTOREY('s',$,'C0',$,$,$,$,$,$,1.5);#13="
                            "IFCRELCONTAINEDINSPATIALSTRUCTURE('r',$,$,$,(#3),#12);";
  CHECK(places_of({west + loose}, points) == "A0|A1|C0||");

  // Another trade's file of the same building shares its storeys.
  const std::string pipes =
      product(1, "PIPESEGMENT", block("1,0.5,4", "7,0.1,0.1")) + level(10, 1, "Base", "-1.", "#1");
  CHECK(places_of({west, east, pipes}, {{5, 0.55, 4.05}}) == "A1|");
}

TEST_CASE("a storey with no elevation takes it from its elements, whatever is loaded") {
  const std::string records = product(1, "WALL", block("0,0,0", "4,1,2.8")) +
                              product(2, "SLAB", block("0,0,2.8", "4,4,0.2")) +
                              product(3, "WALL", block("0,0,3", "4,1,2.8")) +
                              product(4, "ROOF", block("0,0,5.8", "4,4,0.2"));
  const std::string elevation = GENERATE("$", "0.");
  const std::string file =
      records + level(10, 1, "Top", elevation, "#4") + level(11, 1, "Upper", elevation, "#2,#3") +
      level(12, 1, "Lower", elevation, "#1") + level(13, 1, "Empty", elevation, "");
  const Model model = model_of(file, {.include = {"IfcSlab"}});
  REQUIRE(model.storeys.size() == 4);
  CHECK_THAT(model.storeys[2].elevation, WithinAbs(3, 1e-9));
  CHECK_THAT(model.storeys[3].elevation, WithinAbs(5.8, 1e-9));
  CHECK_THAT(findings(model), Says("at their lowest elements: \"Top\" at 5.800 m"));
  CHECK(places_of({file}, {{1, 1, 1}, {1, 1, 4}, {1, 1, 7}}) == "Lower|Upper|Top|");

  // Windows do not stand on the floor, so the walls of another file count for more.
  const std::string windows =
      product(1, "WINDOW", block("1,0,3.9", "1,1,1")) + level(10, 1, "Sills", "$", "#1");
  CHECK(places_of({file, windows}, {{1.5, 0.5, 4}}) == "Upper|");
}

TEST_CASE("storeys of one name at different heights stay apart") {
  const auto floor_at = [](const std::string& z) {
    return product(1, "SLAB", block("0,0," + z, "4,4,0.2")) + level(10, 1, "Level", z, "#1");
  };
  const std::vector<std::string> files{floor_at("12."), floor_at("3."), floor_at("3.05")};
  const Categorical storeys = key_values(files_of(files).scene, "storey");
  CHECK(storeys.categories == std::vector<KeyValue>{"Level at 3.000 m", "Level at 12.000 m"});
  CHECK(storeys.codes == std::vector{1, 0, 0});
  CHECK(places_of(files, {{1, 1, 13}}) == "Level at 12.000 m|");
  CHECK(places_of({files[1], files[2]}, {{1, 1, 13}}) == "Level|");
}

TEST_CASE("one file of several can be placed by a matrix") {
  const std::vector<std::string> files{
      product(1, "WALL", block("0,0,0", "4,1,3")),
      product(1, "COLUMN", block("1,0,0", "1,1,3")) + level(10, 1, "Up", "0.", "#1")};
  const glm::dmat4 matrix = Placement::from_axes({10, 0, 3}, {0, 0, 1}, {0, 1, 0}).matrix();
  const Model model = files_of(files, {.place = {{GENERATE("1.ifc", "./site/1.ifc"), matrix}}});
  CHECK(glm::distance(model.scene.bounds(1).min, {9, 1, 3}) < 1e-9);
  CHECK(glm::distance(model.scene.bounds(0).min, {0, 0, 0}) < 1e-9);
  CHECK(model.storeys.at(0).elevation == 3);
  CHECK(select_elements(model.scene, "file=\"1.ifc\"") == std::vector{1});
  CHECK_THROWS_WITH(files_of(files, {.place = {{"2.ifc", matrix}}}),
                    Says("2.ifc") && Says("none of the models"));
  CHECK_THROWS_WITH(files_of(files, {.place = {{"1.ifc", glm::dmat4{glm::dmat3{2}}}}}),
                    Says("site/1.ifc: the matrix must only turn and shift"));
}

}  // namespace ifcsdf::test
