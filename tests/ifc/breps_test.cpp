#include <fmt/format.h>

#include <cmath>
#include <functional>
#include <random>

#include "ifc/sketch.h"
#include "support/random.h"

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

/// The greatest error against the true distance, at points near the surface.
double worst_error(const Model& model, const std::function<double(glm::dvec3)>& distance) {
  std::mt19937 random{1};
  std::uniform_real_distribution<double> coordinate{-0.3, 0.3};
  double worst = 0;
  for (int count = 0; count < 300;) {
    const glm::dvec3 p{coordinate(random), coordinate(random), coordinate(random)};
    if (std::abs(distance(p)) > 0.02) continue;
    worst = std::max(worst, std::abs(model.scene.signed_distance(p) - distance(p)));
    ++count;
  }
  return worst;
}

/// Checks a brep as it is read, and again as facets, which a texture map on its first face asks
/// for. Any crack would be remarked on.
void check_brep(const std::string& faces, const std::function<double(glm::dvec3)>& distance,
                Status status = Status::exact) {
  const std::string proxy = product(1, "PROXY", "[ADVANCEDBREP([CLOSEDSHELL((" + faces + "))])]");
  const Model model = model_of(proxy);
  CAPTURE(findings(model));
  CHECK(status_of(model) == status);
  CHECK(worst_error(model, distance) <= 1e-5);
  const std::string first = faces.substr(0, faces.find(",[ADVANCEDFACE"));
  const Model faceted = model_of(proxy + "#2=IFCTEXTUREMAP((),()," + first + ");");
  CAPTURE(findings(faceted));
  REQUIRE(status_of(faceted) == Status::approximate);
  CHECK(faceted.scene.elements()[0].problems.size() == 2);
  CHECK(worst_error(faceted, distance) <= LoadOptions{}.facet_tolerance);
}

/// The usual nine control points of a circle about z, swept along those of a rational quadratic.
/// Each of those is a radius, a height and a weight. The result is stretched along x.
std::string revolved_spline(const std::vector<glm::dvec3>& meridian,
                            const std::string& multiplicities, const std::string& knots,
                            double stretch = 1) {
  constexpr std::array<int, 9> x{1, 1, 0, -1, -1, -1, 0, 1, 1};
  const auto rows = [&](const std::function<std::string(int, glm::dvec3)>& write) {
    return listed(std::array{0, 1, 2, 3, 4, 5, 6, 7, 8}, [&](int i) {
      return "(" + listed(meridian, [&](glm::dvec3 m) { return write(i, m); }) + ")";
    });
  };
  const std::string points = rows([&](int i, glm::dvec3 m) {
    return fmt::format("<{},{},{}>", stretch * m.x * x[i], m.x * x[(i + 6) % 8], m.y);
  });
  const std::string weights = rows(
      [](int i, glm::dvec3 m) { return fmt::format("{}", std::pow(std::sqrt(0.5), i % 2) * m.z); });
  return fmt::format(
      "[RATIONALBSPLINESURFACEWITHKNOTS(2,2,({}),.UNSPECIFIED.,.U.,.U.,.U.,(3,2,2,2,3),({}),(0.,1.,"
      "2.,3.,4.),({}),.UNSPECIFIED.,({}))]",
      points, multiplicities, knots, weights);
}

std::string spline_dome(double radius, double height, double stretch = 1) {
  return revolved_spline({{radius, 0, 1}, {radius, height, std::sqrt(0.5)}, {0, height, 1}}, "3,3",
                         "0.,1.", stretch);
}

Scene ellipsoid(glm::dvec3 radii) {
  const Solid dome = Solid{Sphere{1}} - Solid::half_space({0, 0, 0}, {0, 0, 1});
  return Scene{
      {{dome.transformed(glm::dmat4{glm::dmat3{radii.x, 0, 0, 0, radii.y, 0, 0, 0, radii.z}})}}};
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
  check_brep(face(spline_dome(0.2, 0.2), {rim(0.2, 0)}) + "," + disc(0.2, 0, false), dome_distance,
             Status::approximate);
}

TEST_CASE("a revolved spline is followed by arcs, at a size that is too great for facets") {
  // The edge at the pole goes out and comes back, as some exporters write it.
  const std::string meridian = "[ELLIPSE([AXIS2PLACEMENT3D(<0,0,0>,{0,-1,0},{1,0,0})],100.,60.)]";
  const std::string loop = rim(100, 0) + "," + edge("100,0,0", "0,0,60", meridian) + "," +
                           edge("0,0,60", "0,0,60", "[POLYLINE((<0,0,60>,<1,1,60>,<0,0,60>))]") +
                           "," + edge("100,0,0", "0,0,60", meridian, false);
  const Model model = body_of("[ADVANCEDBREP([CLOSEDSHELL((" + face(spline_dome(100, 60), {loop}) +
                              "," + disc(100, 0, false) + "))])]");
  CHECK(status_of(model) == Status::approximate);
  CHECK_THAT(findings(model), Says("replaced by arcs"));
  const Scene expected = ellipsoid({100, 100, 60});
  Random random{1};
  for (int i = 0; i < 100; ++i) {
    const glm::dvec3 p = random.direction() * glm::dvec3{100, 100, 60} + random.point(1);
    check_distance(model, p, expected.signed_distance(p));
  }
}

TEST_CASE("a rational edge whose points are divided by their weights is put back on its surface") {
  const std::string dome = spline_dome(0.2, 0.2);
  for (const double corner : {0.2, 0.2 / std::sqrt(0.5)}) {
    const std::string circle = fmt::format(
        "[SURFACECURVE([RATIONALBSPLINECURVEWITHKNOTS(2,(<0.2,0,0>,<{0},{0},0>,<0,0.2,0>,<-{0},{0},"
        "0>,<-0.2,0,0>,<-{0},-{0},0>,<0,-0.2,0>,<{0},-{0},0>,<0.2,0,0>),.UNSPECIFIED.,.T.,.U.,(3,2,"
        "2,2,3),(0.,1.,2.,3.,4.),.UNSPECIFIED.,(1.,{1},1.,{1},1.,{1},1.,{1},1.))],([PCURVE({2},["
        "POLYLINE((<0,0>,<4,0>))])]),.CURVE3D.)]",
        corner, std::sqrt(0.5), dome);
    const Model model = body_of(
        "[ADVANCEDBREP([CLOSEDSHELL((" + face(dome, {edge("0.2,0,0", "0.2,0,0", circle)}) + "," +
        face("[PLANE(@<0,0,0>)]", {edge("0.2,0,0", "0.2,0,0", circle, false)}) + "))])]");
    CHECK((findings(model).find("divided by their weights") != std::string::npos) ==
          (corner > 0.2));
    CHECK(worst_error(model, dome_distance) <= 1e-5);
  }
}

TEST_CASE("a free-form face is faceted, and says so if its edges are off it") {
  const auto dome = [](const std::string& reach) {
    const std::string start = reach + ",0,0";
    const std::string curve = "[ELLIPSE(@<0,0,0>," + reach + ",0.2)]";
    return body_of("[ADVANCEDBREP([CLOSEDSHELL((" +
                   face(spline_dome(0.2, 0.1, 1.25), {edge(start, start, curve)}) + "," +
                   face("[PLANE(@<0,0,0>)]", {edge(start, start, curve, false)}) + "))])]");
  };
  const Model model = dome("0.25");
  CHECK_THAT(findings(model), Says("free-form") && !Says("miss the tolerance"));
  const Scene expected = ellipsoid({0.25, 0.2, 0.1});
  CHECK(worst_error(model, [&](glm::dvec3 p) { return expected.signed_distance(p); }) <=
        LoadOptions{}.facet_tolerance);
  CHECK_THAT(findings(dome("0.253")), Says("up to 3.0 mm off its surface"));
}

}  // namespace ifcsdf::test
