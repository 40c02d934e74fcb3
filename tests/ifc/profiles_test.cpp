#include <cmath>
#include <numbers>

#include "ifc/curves/profiles.h"
#include "ifc/sketch.h"
#include "ifc/styles.h"

namespace ifcsdf::test {
namespace {

constexpr double pi = std::numbers::pi;

/// What a fillet of radius 1 adds to a square corner.
constexpr double spandrel = 1 - pi / 4;

struct ProfileCase {
  std::string profile;
  double area;
  glm::dvec2 max;    ///< The box is centred on the origin.
  glm::dvec2 probe;  ///< A point that tells the profile from its mirror images.
  double distance;
};

/// By Green's theorem: the triangle from the origin to each chord, and what an arc adds to it.
double enclosed_area(const Curve& curve) {
  double twice = 0;
  for (const Segment& segment : curve) {
    twice += glm::cross(segment.start(), segment.end()).z +
             glm::cross(segment.x_axis(), segment.y_axis()).z *
                 (segment.sweep() - std::sin(segment.sweep()));
  }
  return std::abs(twice) / 2;
}

double profile_area(const std::string& profile) {
  const std::string text = file_of("#1=IFCEXTRUDEDAREASOLID(" + profile + ");");
  const ifc::Document document{text};
  ifc::Diagnostics warnings;
  const LoadOptions options;
  const ifc::Styles styles{document, nullptr, warnings};
  ifc::ModelContext model{document, options, styles, default_precision};
  ifc::ItemContext context{model};
  const Profile area = ifc::read_areas(document.all(ifc::IfcExtrudedAreaSolid)[0][0], context)[0];
  double sum = enclosed_area(area.outline);
  for (const Curve& hole : area.voids) sum -= enclosed_area(hole);
  return sum;
}

void check_profile(const std::string& profile, glm::dvec2 probe, double distance,
                   const Header& header = {}) {
  CAPTURE(profile);
  const Model model = body_of(extrusion(profile, 100), header);
  CHECK(findings(model).empty());
  check_distance(model, {probe, 50}, distance);
}

}  // namespace

TEST_CASE("parametric profiles have the area, box and orientation of their definitions") {
  const double corner = std::sqrt(2.0) - 1;
  const ProfileCase cases[] = {
      {"RECTANGLEPROFILEDEF(.AREA.,$,$,4,2)", 8, {2, 1}, {5, 5}, 5},
      {"ROUNDEDRECTANGLEPROFILEDEF(.AREA.,$,$,4,2,1)", 4 + pi, {2, 1}, {2, 1}, corner},
      {"RECTANGLEHOLLOWPROFILEDEF(.AREA.,$,$,8,6,1,1,2)",
       24 - 12 * spandrel,
       {4, 3},
       {3, 2},
       -corner},
      {"CIRCLEPROFILEDEF(.AREA.,$,$,2)", 4 * pi, {2, 2}, {3, 4}, 3},
      {"CIRCLEHOLLOWPROFILEDEF(.AREA.,$,$,2,0.5)", 1.75 * pi, {2, 2}, {0, 0}, 1.5},
      {"ELLIPSEPROFILEDEF(.AREA.,$,$,3,2)", 6 * pi, {3, 2}, {0, 0}, -2},
      {"ISHAPEPROFILEDEF(.AREA.,$,$,8,10,1,2,1,0.5,$)", 38 + 3 * spandrel, {4, 5}, {1.5, 2}, 1},
      {"ASYMMETRICISHAPEPROFILEDEF(.AREA.,$,$,8,10,1,2,1,4,1,0.5)",
       27 + 2.5 * spandrel,
       {4, 5},
       {4, 4.5},
       2},
      {"LSHAPEPROFILEDEF(.AREA.,$,$,8,6,1,1,0.5,$)", 13 + spandrel / 2, {3, 4}, {-1, -2}, 1},
      {"LSHAPEPROFILEDEF(.AREA.,$,$,8,$,1,$,$,$)", 15, {4, 4}, {0, 0}, 3},
      {"TSHAPEPROFILEDEF(.AREA.,$,$,8,6,1,2,1,0.5,0.5,$,$)", 18 + spandrel, {3, 4}, {1.5, 1}, 1},
      {"USHAPEPROFILEDEF(.AREA.,$,$,10,6,1,2,1,0.5,$)", 30 + 1.5 * spandrel, {3, 5}, {-1, 0}, 1},
      {"CSHAPEPROFILEDEF(.AREA.,$,$,10,8,1,3,1)", 28 - 12 * spandrel, {4, 5}, {3.5, 0}, 2},
      {"ZSHAPEPROFILEDEF(.AREA.,$,$,10,4,1,2,1,0.5)", 22 + 1.5 * spandrel, {3.5, 5}, {-2, 4}, -1},
      {"TRAPEZIUMPROFILEDEF(.AREA.,$,$,6,2,4,0)", 16, {3, 2}, {3, 2}, std::sqrt(8.0)},
      {"TRAPEZIUMPROFILEDEF(.AREA.,$,$,2,2,2,4)", 4, {3, 1}, {2, 2}, 1},
  };
  for (const ProfileCase& each : cases) {
    const std::string profile = "[" + each.profile + "]";
    CAPTURE(profile);
    CHECK_THAT(profile_area(profile), WithinRel(each.area, 1e-12));
    check_bounds(body_of(extrusion(profile)), {-each.max, 0}, {each.max, 1});
    check_profile(profile, each.probe, each.distance);
  }
}

TEST_CASE("a sloped flange or leg has its nominal thickness at its middle") {
  const double cosine = std::cos(5 * pi / 180);
  check_profile("[ISHAPEPROFILEDEF(.AREA.,$,$,9,10,1,1,$,$,5.)]", {2.5, 3.5}, 0.5 * cosine);
  check_profile("[USHAPEPROFILEDEF(.AREA.,$,$,10,6,1,1,$,$,5.)]", {0, -3.5}, 0.5 * cosine);
  check_profile("[LSHAPEPROFILEDEF(.AREA.,$,$,8,6,1,$,$,5.)]", {0, -2.5}, 0.5 * cosine);
  check_profile("[LSHAPEPROFILEDEF(.AREA.,$,$,8,6,1,$,$,5.)]", {-1.5, 0}, 0.5 * cosine);
  check_profile("[TSHAPEPROFILEDEF(.AREA.,$,$,8,8,1,1,$,$,$,5.,5.)]", {2, 2.5}, 0.5 * cosine);
  check_profile("[TSHAPEPROFILEDEF(.AREA.,$,$,8,8,1,1,$,$,$,5.,5.)]", {1, 0}, 0.5 * cosine);
  // Thicker towards the web.
  check_profile("[USHAPEPROFILEDEF(.AREA.,$,$,10,6,1,1,$,$,5.)]", {2, -4},
                2 * std::sin(5 * pi / 180));
}

TEST_CASE("the centres of gravity of IFC2X3 move nothing") {
  check_profile("[ASYMMETRICISHAPEPROFILEDEF(.AREA.,$,@<0,0>,8,10,1,2,$,4,1,$,1.5)]", {5, -3}, 1,
                {.schema = "IFC2X3"});
  check_profile("[LSHAPEPROFILEDEF(.AREA.,$,@<0,0>,8,8,1,$,$,$,2.,2.)]", {0, 0}, 3,
                {.schema = "IFC2X3"});
}

TEST_CASE("profiles are placed, derived, mirrored and composed") {
  const std::string bar = "[RECTANGLEPROFILEDEF(.AREA.,$,[AXIS2PLACEMENT2D(<3,0>,{0,1})],4,2)]";
  check_bounds(body_of(extrusion(bar)), {2, -2, 0}, {4, 2, 1});
  const std::string mirrored = "[MIRROREDPROFILEDEF(.AREA.,$," + bar + ",*,$)]";
  check_bounds(body_of(extrusion(mirrored)), {-4, -2, 0}, {-2, 2, 1});
  check_profile("[COMPOSITEPROFILEDEF(.AREA.,$,(" + bar + "," + mirrored + "),$)]", {-0.5, 0}, 1.5);
  const Model oval =
      body_of(extrusion("[DERIVEDPROFILEDEF(.AREA.,$,[CIRCLEPROFILEDEF(.AREA.,$,$,1)],"
                        "[CARTESIANTRANSFORMATIONOPERATOR2DNONUNIFORM({0,1},$,<5,0>,3.,2.)],$)]"));
  CHECK(status_of(oval) == Status::exact);
  check_bounds(oval, {3, -3, 0}, {7, 3, 1});
}

TEST_CASE("an arbitrary profile keeps its voids") {
  check_profile(
      "[ARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,[CIRCLE(@<0,0>,5)],([CIRCLE(@<2,0>,1)],[CIRCLE(@<-2,"
      "0>,1.5)]))]",
      {-2, 0}, 1.5);
}

TEST_CASE("a centre line is thickened with mitred corners and square ends") {
  const std::string angle = "[CENTERLINEPROFILEDEF(.AREA.,$,[POLYLINE((<0,0>,<4,0>,<4,3>))],1.)]";
  CHECK_THAT(profile_area(angle), WithinRel(7, 1e-12));
  check_profile(angle, {7.5, -4.5}, 5);
  const std::string hook =
      "[CENTERLINEPROFILEDEF(.AREA.,$,[INDEXEDPOLYCURVE([CARTESIANPOINTLIST2D(((2,-3),(2,0),(0,2),("
      "-2,0)))],"
      "(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4))),$)],1.)]";
  CHECK_THAT(profile_area(hook), WithinRel(3 + 2 * pi, 1e-12));
  check_profile("[CENTERLINEPROFILEDEF(.AREA.,$,[CIRCLE(@<0,0>,2)],1.)]", {0, 0}, 1.5);
}

TEST_CASE("sizes that do not fit are named") {
  CHECK_THAT(findings(body_of(extrusion("[ISHAPEPROFILEDEF(.AREA.,$,$,1,1,2,0.1,$)]"))),
             Says("do not fit"));
  const Model model = body_of(extrusion("[ROUNDEDRECTANGLEPROFILEDEF(.AREA.,$,$,2,2,5)]", 100));
  CHECK_THAT(findings(model), Says("reduced"));
  check_distance(model, {3, 4, 50}, 4);
}

}  // namespace ifcsdf::test
