#include <fmt/format.h>

#include <cmath>
#include <functional>
#include <random>

#include "ifc/sketch.h"

namespace ifcsdf::test {
namespace {

constexpr const char* cube_faces[] = {"1342", "5687", "1265", "3784", "1573", "2486"};

/// Corner 1 to 8 of the cube from -size to size.
std::string cube_corner(char number, int size) {
  const int bits = number - '1';
  return fmt::format("{},{},{}", (bits & 1) != 0 ? size : -size, (bits & 2) != 0 ? size : -size,
                     (bits & 4) != 0 ? size : -size);
}

template <class Range, class Write>
std::string listed(const Range& range, const Write& write) {
  std::string text;
  for (const auto& each : range) text += (text.empty() ? "" : ",") + write(each);
  return text;
}

std::string cube_shell(int size) {
  return "[CLOSEDSHELL((" +
         listed(cube_faces,
                [&](std::string_view face) {
                  return "[FACE(([FACEOUTERBOUND([POLYLOOP((" +
                         listed(face, [&](char c) { return "<" + cube_corner(c, size) + ">"; }) +
                         "))],.T.)]))]";
                }) +
         "))]";
}

std::string edge(const std::string& from, const std::string& to, const std::string& curve,
                 bool forward = true) {
  return fmt::format(
      "[ORIENTEDEDGE(*,*,[EDGECURVE([VERTEXPOINT(<{}>)],[VERTEXPOINT(<{}>)],{},.T.)],.{}.)]", from,
      to, curve, forward ? 'T' : 'F');
}

std::string straight(const std::string& from, const std::string& to, bool forward = true) {
  return edge(from, to, "[POLYLINE((<" + from + ">,<" + to + ">))]", forward);
}

/// A whole circle about z.
std::string rim(double radius, double z, bool forward = true) {
  const std::string start = fmt::format("{},0,{}", radius, z);
  return edge(start, start, fmt::format("[CIRCLE(@<0,0,{}>,{})]", z, radius), forward);
}

std::string face(const std::string& surface, const std::vector<std::string>& loops) {
  return "[ADVANCEDFACE((" +
         listed(loops,
                [](const std::string& edges) {
                  return "[FACEBOUND([EDGELOOP((" + edges + "))],.T.)]";
                }) +
         ")," + surface + ",.T.)]";
}

std::string disc(double radius, double z, bool forward) {
  return face(fmt::format("[PLANE(@<0,0,{}>)]", z), {rim(radius, z, forward)});
}

/// Checks a brep against its true distance, at points near its surface. Any crack would be remarked
/// on.
void check_brep(const std::string& faces, const std::function<double(glm::dvec3)>& distance) {
  const Model model = body_of("[ADVANCEDBREP([CLOSEDSHELL((" + faces + "))])]");
  CAPTURE(findings(model));
  REQUIRE(status_of(model) == Status::approximate);
  CHECK(model.scene.elements()[0].problems.size() == 1);
  std::mt19937 random{1};
  std::uniform_real_distribution<double> coordinate{-0.3, 0.3};
  double worst = 0;
  for (int count = 0; count < 300;) {
    const glm::dvec3 p{coordinate(random), coordinate(random), coordinate(random)};
    if (std::abs(distance(p)) > 0.02) continue;
    worst = std::max(worst, std::abs(model.scene.signed_distance(p) - distance(p)));
    ++count;
  }
  CHECK(worst <= LoadOptions{}.facet_tolerance);
}

double dome_distance(glm::dvec3 p) {
  if (p.z < 0) return std::hypot(std::max(0.0, std::hypot(p.x, p.y) - 0.2), p.z);
  return std::max(glm::length(p) - 0.2, -p.z);
}

}  // namespace

TEST_CASE("faceted breps and surface models enclose their insides, less their voids") {
  check_distance(body_of("[FACETEDBREP(" + cube_shell(3) + ")]"), {0, 0, 1}, -2);
  check_distance(body_of("[SHELLBASEDSURFACEMODEL((" + cube_shell(3) + "))]"), {0, 0, 1}, -2);
  check_distance(body_of("[FACEBASEDSURFACEMODEL((" + cube_shell(3) + "))]"), {0, 0, 1}, -2);
  const Model hollow =
      body_of("[FACETEDBREPWITHVOIDS(" + cube_shell(3) + ",(" + cube_shell(1) + "))]");
  check_distance(hollow, {0, 0, 0}, 1);
  check_distance(hollow, {0, 0, 1.5}, -0.5);
}

TEST_CASE("face sets count from 1, through their point index if they have one") {
  const std::string points = "[CARTESIANPOINTLIST3D(((9,9,9),(0,0,0),(1,0,0),(0,1,0),(0,0,1)))]";
  const std::string triangles = "((1,3,2),(1,2,4),(1,4,3),(2,3,4))";
  const Model tetrahedron =
      body_of("[TRIANGULATEDFACESET(" + points + ",$,.T.," + triangles + ",(2,3,4,5))]");
  check_distance(tetrahedron, {0.1, 0.2, 0.2}, -0.1);
  check_bounds(tetrahedron, {0, 0, 0}, {1, 1, 1});
  CHECK_THAT(findings(body_of("[TRIANGULATEDFACESET(" + points + ",$,.T.,((1,2,6)),$)]")),
             Says("6 for a whole number from 1 to 5"));
}

TEST_CASE("a surface that encloses nothing has an unsigned distance, and says so") {
  const std::string outer = "[POLYLINE((<-3,-3>,<3,-3>,<3,3>,<-3,3>,<-3,-3>))]";
  const std::string inner = "[POLYLINE((<-1,-1>,<1,-1>,<1,1>,<-1,1>,<-1,-1>))]";
  const std::string sheets[] = {
      "[POLYGONALFACESET([CARTESIANPOINTLIST3D(((-3,-3,0),(3,-3,0),(3,3,0),(-3,3,0),(-1,-1,0),(-1,"
      "1,0),(1,1,0),(1,-1,0)))],"
      "$,([INDEXEDPOLYGONALFACEWITHVOIDS((1,2,3,4),((5,6,7,8)))]),$)]",
      "[CURVEBOUNDEDPLANE([PLANE(@<0,0,0>)]," + outer + ",(" + inner + "))]"};
  for (const std::string& sheet : sheets) {
    const Model model = body_of(sheet);
    CHECK(status_of(model) == Status::exact);
    CHECK_FALSE(findings(model).empty());
    check_distance(model, {0, 0, 0}, 1);
    check_distance(model, {2, 0, -0.5}, 0.5);
  }
  check_distance(body_of("[SURFACEOFLINEAREXTRUSION([ARBITRARYOPENPROFILEDEF(.CURVE.,$,[POLYLINE((<"
                         "0,0>,<4,0>))])],$,{0,0,1},3.)]"),
                 {7, 0, 7}, 5);
}

TEST_CASE("an advanced brep of planes and lines is exact") {
  const std::string faces = listed(cube_faces, [](std::string_view corners) {
    return face("[PLANE(@<0,0,0>)]", {listed(std::array{0, 1, 2, 3}, [&](int i) {
                  return straight(cube_corner(corners[i], 1), cube_corner(corners[(i + 1) % 4], 1));
                })});
  });
  const Model model = body_of("[ADVANCEDBREP([CLOSEDSHELL((" + faces + "))])]");
  CHECK(findings(model).empty());
  check_distance(model, {0, 0, 0.25}, -0.75);
}

TEST_CASE("a cylindrical face is watertight with a seam edge or without") {
  const std::string caps = "," + disc(0.1, 0, false) + "," + disc(0.1, 0.2, true);
  const auto distance = [](glm::dvec3 p) { return Cylinder{0.1, 0.2}.distance(p); };
  const std::string surfaces[] = {"[CYLINDRICALSURFACE([AXIS2PLACEMENT3D(<0,0,5>,$,{1,2,0})],0.1)]",
                                  "[SURFACEOFLINEAREXTRUSION([ARBITRARYOPENPROFILEDEF(.CURVE.,$,["
                                  "CIRCLE(@<0,0>,0.1)])],$,{0,0,1},1.)]"};
  for (const std::string& surface : surfaces) {
    check_brep(face(surface, {rim(0.1, 0), rim(0.1, 0.2, false)}) + caps, distance);
    check_brep(
        face(surface, {rim(0.1, 0) + "," + straight("0.1,0,0", "0.1,0,0.2") + "," +
                       rim(0.1, 0.2, false) + "," + straight("0.1,0,0", "0.1,0,0.2", false)}) +
            caps,
        distance);
  }
}

TEST_CASE("spherical and conical faces close at their poles") {
  const std::string sphere = "[SPHERICALSURFACE(@<0,0,0>,0.2)]";
  check_brep("[ADVANCEDFACE(([FACEBOUND([VERTEXLOOP([VERTEXPOINT(<0,0,0.2>)])],.T.)])," + sphere +
                 ",.T.)]",
             [](glm::dvec3 p) { return glm::length(p) - 0.2; });
  check_brep(face(sphere, {rim(0.2, 0)}) + "," + disc(0.2, 0, false), dome_distance);
  const std::string meridian = "[CIRCLE([AXIS2PLACEMENT3D(<0,0,0>,{0,-1,0},{1,0,0})],0.2)]";
  check_brep(face(sphere, {rim(0.2, 0) + "," + edge("0.2,0,0", "0,0,0.2", meridian) + "," +
                           edge("0.2,0,0", "0,0,0.2", meridian, false)}) +
                 "," + disc(0.2, 0, false),
             dome_distance);
  check_brep(
      face("[SURFACEOFREVOLUTION([ARBITRARYOPENPROFILEDEF(.CURVE.,$,[POLYLINE((<0.2,0>,<0,0.25>))])"
           "],"
           "[AXIS2PLACEMENT3D(<0,0,0>,{0,-1,0},{1,0,0})],[AXIS1PLACEMENT(<0,0,0>,{0,1,0})])]",
           {rim(0.2, 0)}) +
          "," + disc(0.2, 0, false),
      [](glm::dvec3 p) {
        return Cone{0.2, 0.25}.distance(p);
      });
}

TEST_CASE("a toroidal face is the band that its loops have on their left") {
  const std::string torus = "[TOROIDALSURFACE(@<0,0,0>,0.2,0.05)]";
  check_brep(face(torus, {rim(0.25, 0), rim(0.15, 0, false)}) + "," +
                 face("[PLANE(@<0,0,0>)]", {rim(0.25, 0, false), rim(0.15, 0)}),
             [](glm::dvec3 p) {
               return dome_distance(4.0 * glm::dvec3{std::hypot(p.x, p.y) - 0.2, 0, p.z}) / 4;
             });
}

TEST_CASE("a rational spline surface that closes on itself and has a pole is followed") {
  // The usual nine control points of a circle, swept along the three of a quarter circle.
  constexpr std::array<int, 9> x{1, 1, 0, -1, -1, -1, 0, 1, 1};
  const auto rows = [&](const std::function<std::string(int, int)>& write) {
    return listed(std::array{0, 1, 2, 3, 4, 5, 6, 7, 8}, [&](int i) {
      return "(" + write(i, 0) + "," + write(i, 1) + "," + write(i, 2) + ")";
    });
  };
  const std::string points = rows([&](int i, int j) {
    const double radius = j < 2 ? 0.2 : 0;
    return fmt::format("<{},{},{}>", radius * x[i], radius * x[(i + 6) % 8], j > 0 ? 0.2 : 0);
  });
  const std::string weights =
      rows([](int i, int j) { return fmt::format("{}", std::pow(std::sqrt(0.5), i % 2 + j % 2)); });
  const std::string dome =
      "[RATIONALBSPLINESURFACEWITHKNOTS(2,2,(" + points +
      "),.UNSPECIFIED.,.U.,.U.,.U.,(3,2,2,2,3),(3,3),(0.,1.,2.,3.,4.),(0.,1.),.UNSPECIFIED.,(" +
      weights + "))]";
  check_brep(face(dome, {rim(0.2, 0)}) + "," + disc(0.2, 0, false), dome_distance);
}

}  // namespace ifcsdf::test
