#include <fmt/format.h>

#include "ifc/sketch.h"

namespace ifcsdf::test {
namespace {

/// Some faces of the box from (1, 1, -1) to (3, 3, 2). Faces 0 and 1 are its bottom and its top.
std::string box_faces(std::string_view which) {
  constexpr std::array faces{"(1,3,4),(1,4,2)", "(5,6,8),(5,8,7)", "(1,2,6),(1,6,5)",
                             "(3,7,8),(3,8,4)", "(1,5,7),(1,7,3)", "(2,4,8),(2,8,6)"};
  std::string triangles;
  for (const char face : which)
    triangles += (triangles.empty() ? "" : ",") + std::string{faces.at(face - '0')};
  return "[TRIANGULATEDFACESET([CARTESIANPOINTLIST3D(((1,1,-1),(3,1,-1),(1,3,-1),(3,3,-1),"
         "(1,1,2),(3,1,2),(1,3,2),(3,3,2)))],$,.F.,(" +
         triangles + "),$)]";
}

Model slab_cut_by(const std::string& items) {
  return model_of(product(1, "SLAB", block("0,0,0", "6,4,1")) +
                  product(2, "OPENINGELEMENT", items) + "#3=IFCRELVOIDSELEMENT('r',$,$,$,#1,#2);");
}

const std::string upright_square =
    "[ARBITRARYCLOSEDPROFILEDEF(.AREA.,$,[POLYLINE((<1,0,0>,<3,0,0>,<3,0,2>,<1,0,2>,<1,0,0>))])]";

}  // namespace

TEST_CASE("a shell that is spread over several items is one solid") {
  const std::string in_place = "3D($,$,<0,0,0>,$,$)";
  for (const std::string& items :
       {box_faces("03") + "," + box_faces("14") + "," + box_faces("25"),
        box_faces("02345") + "," + box_faces("1") + "," + block("9,9,9", "1,1,1"),
        mapped(box_faces("024"), in_place) + "," + mapped(box_faces("135"), in_place)}) {
    const Model model = body_of(items);
    CHECK(status_of(model) == Status::exact);
    CHECK(model.scene.elements()[0].problems.size() == 1);
    CHECK_THAT(findings(model), Says("were joined"));
    check_distance(model, {2, 2, 1.7}, -0.3);
    check_distance(slab_cut_by(items), {2, 2, 0.5}, 1);
    CHECK(status_of(slab_cut_by(items)) == Status::exact);
  }
  const Model apart = body_of(box_faces("0") + "," + box_faces("1"));
  CHECK_THAT(findings(apart), Says("encloses nothing"));
  check_distance(apart, {2, 2, 1.7}, 0.3);
}

TEST_CASE("an opening that lacks faces cuts no more than it encloses, and its host is partial") {
  const Model open_side = slab_cut_by(box_faces("01234"));
  CHECK(status_of(open_side) == Status::partial);
  check_distance(open_side, {2, 2, 0.5}, 1);
  check_distance(open_side, {4, 2, 1.2}, 0.2);

  const Model sheet = slab_cut_by(box_faces("234"));
  const Model boolean = body_of("[BOOLEANRESULT(.DIFFERENCE.," + block("0,0,0", "6,4,1") + "," +
                                box_faces("234") + ")]");
  for (const Model* model : {&sheet, &boolean}) {
    CHECK(status_of(*model) == Status::partial);
    CHECK_THAT(findings(*model), Says("cuts with a surface that encloses nothing"));
    check_distance(*model, {1, 2, 0.4}, -0.4);
  }
}

TEST_CASE("a shell whose cap is a guess is approximate") {
  const std::string dented =
      "[TRIANGULATEDFACESET([CARTESIANPOINTLIST3D(((0,0,0),(1,0,0),(1,1,0.3),(0,1,0),(0,0,-9)))],$,"
      ".F.,((1,2,5),(2,3,5),(3,4,5),(4,1,5)),$)]";
  CHECK(status_of(body_of(dented)) == Status::approximate);
  CHECK_THAT(findings(body_of(dented)), Says("not flat"));
  CHECK(status_of(body_of(box_faces("01234"))) == Status::exact);
}

TEST_CASE("a void of no size takes nothing away") {
  for (const char* nothing :
       {"[CIRCLE(@<1,1>,0.)]", "[ELLIPSE(@<1,1>,1.,0.)]", "[POLYLINE((<1,1>,<1,1>,<1,1>))]",
        "[COMPOSITECURVE(([COMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,[TRIMMEDCURVE([CIRCLE(@<1,1>,0.)]"
        ",(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(360.)),.T.,.PARAMETER.)])]),.F.)]"}) {
    const Model model =
        body_of(extrusion(fmt::format("[ARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,[CIRCLE(@<0,0>,5.)],("
                                      "{},[CIRCLE(@<3,1>,0.5)]))]",
                                      nothing),
                          10));
    CHECK(status_of(model) == Status::exact);
    CHECK_THAT(findings(model), Says("has no area"));
    check_distance(model, {1, 1, 5}, -1.5);
  }
}

TEST_CASE("an outline that crosses itself is read, with a remark") {
  const Model model = body_of(extrusion(polygon_profile("<0,0>,<4,4>,<4,0>,<0,4>,<0,0>"), 10));
  CHECK_THAT(findings(model), Says("even-odd"));
  check_distance(model, {3.7, 2, 5}, -0.3);
}

TEST_CASE("a profile of 3D points that stands upright is swept as it stands") {
  const Model prism = body_of("[EXTRUDEDAREASOLID(" + upright_square + ",@<0,0,5>,{0,1,0},4.)]");
  CHECK_THAT(findings(prism), Says("upright"));
  check_bounds(prism, {1, 0, 5}, {3, 4, 7});
  check_distance(prism, {2, 0.3, 6}, -0.3);

  const Model ring = body_of("[REVOLVEDAREASOLID(" + upright_square +
                             ",$,[AXIS1PLACEMENT(<0,0,0>,{0,0,1})],90.)]");
  check_bounds(ring, {0, 0, 0}, {3, 3, 2});
  CHECK(status_of(body_of(extrusion(upright_square))) == Status::skipped);
}

TEST_CASE("a revolution whose axis crosses its profile is read, with a remark") {
  const Model model = body_of(
      "[REVOLVEDAREASOLID([CIRCLEPROFILEDEF(.AREA.,$,$,1.)],$,[AXIS1PLACEMENT(<0,0,0>,{0,1,0})],"
      "360.)]");
  CHECK_THAT(findings(model), Says("axis crosses"));
  check_distance(model, {0, 0, 0}, -1);
}

}  // namespace ifcsdf::test
