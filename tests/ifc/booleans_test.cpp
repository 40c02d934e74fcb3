#include <fmt/format.h>

#include <cmath>

#include "ifc/sketch.h"

namespace ifcsdf::test {
namespace {

/// 4 long, 0.2 thick and 3 high.
const std::string wall = block("0,0,0", "4,0.2,3");
const std::string window = block("1,0,1", "1,0.2,1");

std::string opening(int id, const std::string& items, int host = 1,
                    const std::string& placement = "$") {
  return product(id, "OPENINGELEMENT", items, placement) +
         fmt::format("#{}=IFCRELVOIDSELEMENT('r',$,$,$,#{},#{});", id + 1000, host, id);
}

std::string boolean(const std::string& kind, const std::string& a, const std::string& b) {
  return "[BOOLEANRESULT(." + kind + ".," + a + "," + b + ")]";
}

Model clipped_wall(const std::string& half_space) {
  return body_of("[BOOLEANCLIPPINGRESULT(.DIFFERENCE.," + wall + "," + half_space + ")]");
}

}  // namespace

TEST_CASE("an opening as deep as its wall leaves no skin, even at survey coordinates") {
  const std::string far = "[LOCALPLACEMENT($,[AXIS2PLACEMENT3D(<5.E6,9.E6,0>,$,{0.6,0.8,0})])]";
  const Model model =
      model_of(product(1, "WALL", wall, far) +
               opening(2, block("0,0,0", "1,0.2,1"), 1, "[LOCALPLACEMENT(" + far + ",@<1,0,1>)]"));
  const glm::dvec3 mouth{5e6 + 0.9, 9e6 + 1.2, 1.5};
  const glm::dvec3 through{-0.8, 0.6, 0};
  check_distance(model, mouth, 0.5);
  CHECK(model.scene.raycast(Ray{mouth - through, through}).element == no_element);
}

TEST_CASE("a cutter that stops short is flush within the precision, and else a recess") {
  const auto cut_to = [](const std::string& depth) {
    return model_of(product(1, "WALL", wall) + opening(2, block("1,0,1", "1," + depth + ",1")));
  };
  check_distance(cut_to("0.1999999"), {1.5, 0.2, 1.5}, 0.5);
  check_distance(cut_to("0.199"), {1.5, 0.1, 1.5}, 0.099);
}

TEST_CASE("dozens of openings that touch or overlap all cut") {
  std::string records = product(1, "WALL", wall);
  for (int i = 0; i < 30; ++i) {
    records += opening(2 + i, block(fmt::format("{},0,1", 0.5 + 0.1 * (i * 7 % 30)),
                                    i % 2 == 0 ? "0.1,0.2,1" : "0.15,0.2,1"));
  }
  const Model model = model_of(records);
  for (const double x : {1.0, 1.55, 2.0, 3.0}) check_distance(model, {x, 0.1, 1.5}, 0.5);
}

TEST_CASE("an opening of an aggregate cuts its parts, but not what fills it") {
  const Model model =
      model_of(product(1, "WALL", "") + product(2, "ELEMENTASSEMBLY", "") +
               product(3, "BUILDINGELEMENTPART", wall) +
               product(4, "PLATE", block("1,0.09,1", "0.5,0.02,1")) + opening(5, window) +
               "#6=IFCRELAGGREGATES('r',$,$,$,#1,(#2,#4));#7=IFCRELAGGREGATES('r',$,$,$,#2,(#3));"
               "#8=IFCRELFILLSELEMENT('r',$,$,$,#5,#4);");
  CHECK(ids_of(model) == "g3 g4");
  check_distance(model, {1.25, 0.1, 1.5}, -0.01);
  check_distance(model, {1.8, 0.1, 1.5}, 0.2);
}

TEST_CASE("an opening's Reference shape is not subtracted") {
  const Model model =
      model_of(product(1, "WALL", wall) + "#2=IFCOPENINGELEMENT('o',$,$,$,$,$," +
               shape_of(window, "Reference") + ");#3=IFCRELVOIDSELEMENT('r',$,$,$,#1,#2);");
  CHECK(status_of(model) == Status::exact);
  check_distance(model, {1.5, 0.1, 1.5}, -0.1);
}

TEST_CASE("a projection joins its host, and openings cut it too") {
  const Model model = model_of(product(1, "WALL", wall) + opening(2, block("1,0,1", "1,2,1")) +
                               product(3, "PROJECTIONELEMENT", block("0,0.2,0", "4,0.2,3")) +
                               "#4=IFCRELPROJECTSELEMENT('r',$,$,$,#1,#3);");
  CHECK(ids_of(model) == "g1");
  check_distance(model, {3, 0.2, 1.5}, -0.2);
  check_distance(model, {1.5, 0.3, 1.5}, 0.5);
}

TEST_CASE("a broken opening or cutter leaves its host whole and partial") {
  for (const Model& model :
       {model_of(product(1, "WALL", wall) + opening(2, "#77")),
        model_of(product(1, "WALL", wall) + "#2=IFCRELVOIDSELEMENT('r',$,$,$,#1,#77);"),
        clipped_wall("#77")}) {
    CHECK(status_of(model) == Status::partial);
    CHECK_THAT(findings(model), Says("#77"));
    check_bounds(model, {0, 0, 0}, {4, 0.2, 3});
  }
}

TEST_CASE("a half-space lies against its normal if its flag is true") {
  const std::string plane = "[PLANE(@<1000,-500,2>)]";
  check_bounds(clipped_wall("[HALFSPACESOLID(" + plane + ",.T.)]"), {0, 0, 2}, {4, 0.2, 3});
  check_bounds(clipped_wall("[HALFSPACESOLID(" + plane + ",.F.)]"), {0, 0, 0}, {4, 0.2, 2});
  check_bounds(clipped_wall("[BOXEDHALFSPACE(" + plane + ",.F.,[BOUNDINGBOX(<0,0,0>,1,1,1)])]"),
               {0, 0, 0}, {4, 0.2, 2});
}

TEST_CASE("a polygon-bounded half-space cuts only within its prism") {
  const Model model = clipped_wall(
      "[POLYGONALBOUNDEDHALFSPACE([PLANE(@<0,0,2>)],.F.,@<3,0,50>,[POLYLINE((<0,-1>,<2,-1>,<2,1>,<"
      "0,1>,<0,-1>))])]");
  check_distance(model, {3.8, 0.1, 2.5}, 0.5);
  check_distance(model, {1, 0.1, 2.5}, -0.1);
}

TEST_CASE("a clip along a face leaves all or nothing") {
  check_bounds(clipped_wall("[HALFSPACESOLID([PLANE(@<0,0,3>)],.F.)]"), {0, 0, 0}, {4, 0.2, 3});
  CHECK(clipped_wall("[HALFSPACESOLID([PLANE(@<0,0,3>)],.T.)]").scene.bounds().empty());
}

TEST_CASE("distances are to the boundary that survives") {
  const std::string unit = block("0,0,0", "1,1,1");
  const std::string corner = block("0.5,0.5,-1", "1.5,1.5,3");
  check_distance(body_of("[CSGSOLID(" + boolean("DIFFERENCE", unit, corner) + ")]"),
                 {1.5, 1.5, 0.5}, std::sqrt(1.25));
  check_bounds(body_of(boolean("INTERSECTION", unit, corner)), {0.5, 0.5, 0}, {1, 1, 1});
  check_distance(body_of(boolean("UNION", unit, block("1,0,0", "1,1,1"))), {1, 0.5, 0.5}, -0.5);
  check_distance(body_of(unit + "," + block("1,0,0", "1,1,1")), {1, 0.5, 0.5}, -0.5);
}

}  // namespace ifcsdf::test
