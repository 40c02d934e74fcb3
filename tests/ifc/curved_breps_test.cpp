// Curved breps, held against the same solids built from primitives, sweeps and booleans.
#include <algorithm>

#include "ifc/brep_writer.h"
#include "support/scenes.h"

namespace ifcsdf::test {
namespace {

using Writer = BrepWriter;
using Faces = std::vector<std::string>;
using Point = glm::dvec3;

constexpr Point o{0, 0, 0};
constexpr Point x = Writer::x;
constexpr Point y = Writer::y;
constexpr Point z = Writer::z;

/// Compares distances, and the hits and normals of rays, in and around the solid.
void check_same(const Scene& found, const Solid& solid, double within = 1e-5) {
  const Scene expected = scene_of({solid});
  const Box box = expected.bounds().padded(0.1 * glm::length(expected.bounds().size()));
  Random random{7};
  double worst_distance = 0;
  int wrong_hits = 0;
  int hits = 0;
  for (int i = 0; i < 150; ++i) {
    const Point p = random.point(box);
    const SurfacePoint foot = expected.nearest({&p.x, 1})[0];
    for (const Point& q :
         {p, foot.point + 2e-3 * random.in_ball(), foot.point + 1e-4 * random.in_ball()}) {
      worst_distance = std::max(worst_distance,
                                std::abs(found.signed_distance(q) - expected.signed_distance(q)));
    }
    const Ray ray{p, glm::normalize(random.point(expected.bounds()) - p)};
    const Hit hit = expected.raycast(ray);
    hits += hit.distance < infinity ? 1 : 0;
    for (const RayMethod method : {RayMethod::exact, RayMethod::march}) {
      const Hit other = found.raycast(ray, {method});
      const double allowed = method == RayMethod::exact ? within : 1e-4;
      const bool same = hit.distance == infinity
                            ? other.distance == infinity
                            : std::abs((other.distance - hit.distance) *
                                       glm::dot(hit.normal, ray.direction)) <= allowed &&
                                  glm::distance(other.normal, hit.normal) < 1000 * within &&
                                  other.entering == hit.entering;
      wrong_hits += same ? 0 : 1;
    }
  }
  CHECK(worst_distance <= within);
  CHECK(wrong_hits == 0);
  CHECK(hits > 20);
}

/// Checks a brep upright, and then turned, far away and rounded. It must also cut, and be cut.
void check_exact(const std::function<Faces(const Writer&)>& faces, const Solid& solid) {
  Placement far = Random{3}.placement(1);
  far.origin += Point{4e5, 5e6, 100};
  for (const Writer& writer :
       {Writer{}, Writer{Random{1}.placement(1)}, Writer{Random{2}.placement(1), 6}, Writer{far}}) {
    const Model model = body_of(Writer::brep(faces(writer)));
    CAPTURE(writer.frame.origin.x, writer.decimals, findings(model));
    CHECK(status_of(model) == Status::exact);
    CHECK(findings(model).empty());
    check_same(model.scene, solid.placed(writer.frame));
  }
  const Solid read = body_of(Writer::brep(faces({}))).scene.elements()[0].solid;
  const Box box = scene_of({solid}).bounds();
  const Solid corner = cuboid(glm::mix(box.min, box.max, Point{0.43, 0.37, 0.58}), box.max + 0.1);
  const Solid slab = cuboid(box.min - Point{0.05, 0.05, 0},
                            {box.max.x + 0.05, box.max.y + 0.05, box.centre().z + 0.01});
  const Solid drill = rod(box.min, box.max + Point{0.02, 0, 0}, 0.023);
  INFO("in booleans");
  check_same(scene_of({read - corner - drill}), solid - corner - drill);
  check_same(scene_of({slab - read}), slab - solid);
  const glm::dmat4 mirror_and_stretch{glm::dmat3{-1.3, 0, 0, 0, 1, 0, 0, 0, 0.8}};
  check_same(scene_of({read.transformed(mirror_and_stretch)}),
             solid.transformed(mirror_and_stretch));
}

/// A profile in (rho, z), turned about z.
Solid lathed(const Profile& profile, double angle = 2 * half_turn) {
  return Solid::revolution(profile, {0, 0}, {0, 1}, angle).placed(Placement::from_axes(o, -y, x));
}

Profile polygon(std::initializer_list<glm::dvec2> corners) { return Profile::polygon(corners); }

/// A rod of radius 0.1, from z = 0 to 0.3, on any surface.
Faces rod_faces(const Writer& w, const std::string& surface) {
  const auto low = w.rim(o, z, 0.1 * x);
  const auto high = w.rim(0.3 * z, z, {0, 0.1, 0.3});
  return {w.face(surface, {{low}, {-high}}), w.face(w.plane(o, -z), {{-low}}),
          w.face(w.plane(0.3 * z, z), {{high}})};
}

const Solid upright_rod = Cylinder{0.1, 0.3};

/// A run of radius 0.1 along x, with a branch up z. `curve` writes the edge through its points.
Faces tee_faces(const Writer& w, double radius, int count,
                const std::function<std::string(const std::vector<Point>&)>& curve) {
  std::vector<Point> points;
  for (int i = 0; i <= count; ++i) {
    const double angle = 2 * half_turn * (i % count) / count;
    const glm::dvec2 flat = radius * glm::dvec2{std::cos(angle), std::sin(angle)};
    points.emplace_back(flat, std::sqrt(std::max(0.0, 0.1 * 0.1 - flat.y * flat.y)));
  }
  const auto crossing = w.edge(points[0], points[0], curve(points));
  const auto left = w.rim(-0.2 * x, x, {-0.2, 0, 0.1});
  const auto right = w.rim(0.2 * x, x, {0.2, 0, 0.1});
  const auto top = w.rim(0.25 * z, z, {radius, 0, 0.25});
  return {w.face(w.cylinder(o, x, 0.1), {{left}, {-right}, {-crossing}}),
          w.face(w.cylinder(o, z, radius), {{crossing}, {-top}}),
          w.face(w.plane(-0.2 * x, -x), {{-left}}), w.face(w.plane(0.2 * x, x), {{right}}),
          w.face(w.plane(0.25 * z, z), {{top}})};
}

/// A bar of half a disc, whose curved face has that surface.
Faces half_round_faces(const Writer& w, const std::string& surface) {
  const Point a{1.1, 1, 0};
  const Point b{0.9, 1, 0};
  const Point up = 0.3 * z;
  const auto low = w.arc({1, 1, 0}, z, a, b);
  const auto high = w.arc({1, 1, 0.3}, z, a + up, b + up);
  return {w.face(surface, {{low, w.line(b, b + up), -high, -w.line(a, a + up)}}),
          w.face(w.plane(a, -z), {{-low, -w.line(b, a)}}),
          w.face(w.plane(a + up, z), {{high, w.line(b + up, a + up)}}),
          w.face(w.plane(a, -y),
                 {{w.line(b, a), w.line(a, a + up), -w.line(b + up, a + up), -w.line(b, b + up)}})};
}

}  // namespace

TEST_CASE("a curved brep's cylinder is exact, however it is named") {
  check_exact([](const Writer& w) { return rod_faces(w, w.cylinder(5.0 * z, -z, 0.1)); },
              upright_rod);
  check_exact([](const Writer& w) { return rod_faces(w, w.extruded(w.circle(z, z, 0.1), z)); },
              upright_rod);
  check_exact(
      [](const Writer& w) {
        return rod_faces(w, w.revolved(w.polyline({{0, 0.1, -1}, {0, 0.1, 1}})));
      },
      upright_rod);
}

TEST_CASE("a hole that is written as a face of a curved brep is open") {
  const Writer w{Random{1}.placement(1)};
  const Point up = 0.3 * z;
  // A rod from that height to the top, or with `bore` a hole, whose ends are discs.
  const auto add = [&](Faces& faces, double radius, double floor, bool bore, bool flag) {
    const auto low = w.rim(floor * z, z, {radius, 0, floor});
    const auto high = w.rim(up, z, {0, radius, 0.3});
    const double out = bore == flag ? -1 : 1;
    faces.insert(faces.end(), {w.face(w.cylinder(o, z, radius),
                                      {{bore ? -low : low}, {bore ? high : -high}}, !bore),
                               w.face(w.plane(floor * z, -out * z), {{bore ? low : -low}}, flag),
                               w.face(w.plane(up, out * z), {{bore ? -high : high}}, flag)});
  };
  Faces faces;
  add(faces, 0.1, 0, false, true);
  Solid expected = upright_rod - rod(o, up, 0.07);
  SECTION("through") { add(faces, 0.07, 0, true, GENERATE(false, true)); }
  SECTION("blind") {
    add(faces, 0.07, 0.1, true, true);
    expected = upright_rod - rod(0.1 * z, up, 0.07);
  }
  SECTION("with a proper inner loop at one end") {
    add(faces, 0.07, 0, true, true);
    faces[1] = w.face(w.plane(o, -z), {{-w.rim(o, z, 0.1 * x)}, {w.rim(o, z, 0.07 * x)}});
    faces.erase(faces.begin() + 4);
  }
  SECTION("with a second tube in it") {
    add(faces, 0.02, 0, true, true);
    add(faces, 0.05, 0, false, true);
    add(faces, 0.07, 0, true, true);
    expected = expected | (rod(o, up, 0.05) - rod(o, up, 0.02));
  }
  const Model model = body_of(Writer::brep(faces));
  CHECK(status_of(model) == Status::exact);
  CHECK_THAT(findings(model), Says("read as holes"));
  check_same(model.scene, expected.placed(w.frame));
}

TEST_CASE("a face within another that turns the same way is no hole") {
  const Writer w;
  Faces faces = rod_faces(w, w.cylinder(o, z, 0.1));
  const auto low = w.rim(0.1 * z, z, {0.05, 0, 0.1});
  const auto high = w.rim(0.3 * z, z, {0.05, 0, 0.3});
  faces.insert(faces.end(),
               {w.face(w.cylinder(o, z, 0.05), {{low}, {-high}}),
                w.face(w.plane(0.1 * z, -z), {{-low}}), w.face(w.plane(0.3 * z, z), {{high}})});
  check_same(body_of(Writer::brep(faces)).scene, upright_rod);
}

TEST_CASE("a brep plate with thousands of round holes has its volume") {
  constexpr int side = 50;
  constexpr double radius = 0.011;
  const Writer w;
  const Point up = 0.01 * z;
  const std::array<Point, 4> corners{o, {10, 0, 0}, {10, 10, 0}, {0, 10, 0}};
  Faces faces;
  std::vector<Writer::Loop> bottom(1);
  std::vector<Writer::Loop> top(1);
  for (std::size_t i = 0; i < 4; ++i) {
    const Point a = corners.at(i);
    const Point b = corners.at((i + 1) % 4);
    bottom[0].insert(bottom[0].begin(), -w.line(a, b));
    top[0].push_back(w.line(a + up, b + up));
    faces.push_back(
        w.face(w.plane(a, glm::cross(b - a, z)),
               {{w.line(a, b), w.line(b, b + up), -top[0].back(), -w.line(a, a + up)}}));
  }
  for (int i = 0; i < side * side; ++i) {
    const Point centre = 0.2 * Point{glm::ivec3{i % side, i / side, 0}} + Point{0.1, 0.1, 0};
    const auto low = w.rim(centre, z, centre + radius * x);
    const auto high = w.rim(centre + up, z, centre + up + radius * x);
    bottom.push_back({low});
    top.push_back({-high});
    faces.push_back(w.face(w.cylinder(centre, z, radius), {{-low}, {high}}, false));
  }
  faces.insert(faces.end(), {w.face(w.plane(o, -z), bottom), w.face(w.plane(up, z), top)});
  const Model model = body_of(Writer::brep(faces));
  CHECK(status_of(model) == Status::exact);
  CHECK_THAT(model.scene.volume(0).value_or(0),
             WithinRel(0.01 * (100 - side * side * half_turn * radius * radius), 1e-6));
}

TEST_CASE("a curved brep's pipe has a seam outside, and two halves inside") {
  check_exact(
      [](const Writer& w) -> Faces {
        const Point up = 0.3 * z;
        const Point a = 0.098 * x;
        const auto low = w.rim(o, z, 0.1 * x);
        const auto high = w.rim(up, z, 0.1 * x + up);
        const auto seam = w.line(0.1 * x, 0.1 * x + up);
        const auto half = [&](Point from) {
          return w.face(w.cylinder(o, z, 0.098),
                        {{-w.arc(o, z, from, -from), w.line(from, from + up),
                          w.arc(up, z, from + up, up - from), -w.line(-from, up - from)}},
                        false);
        };
        // The top has the inner circle whole, where the halves have two arcs.
        return {w.face(w.cylinder(o, z, 0.1), {{low, seam, -high, -seam}}), half(a), half(-a),
                w.face(w.plane(o, -z), {{-low}, {w.arc(o, z, a, -a), w.arc(o, z, -a, a)}}),
                w.face(w.plane(up, z), {{high}, {-w.rim(up, z, a + up)}})};
      },
      upright_rod - rod(-z, z, 0.098));
}

TEST_CASE("a curved brep may have slanted ends, or be elliptic or oblique") {
  const auto slanted = [](const Writer& w) -> Faces {
    const auto low = w.rim(o, z, 0.1 * x);
    const auto high =
        w.edge({0, 0.1, 0.2}, {0, 0.1, 0.2}, w.ellipse(0.2 * z, {0.1, 0, 0.07}, 0.1 * y));
    return {w.face(w.cylinder(o, z, 0.1), {{low}, {-high}}), w.face(w.plane(o, -z), {{-low}}),
            w.face(w.plane(0.2 * z, {-0.7, 0, 1}), {{high}})};
  };
  check_exact(slanted, upright_rod - Solid::half_space(0.2 * z, {0.7, 0, -1}));
  const Point offset{0.05, 0.1, 0.3};
  const auto oblique = [&](const Writer& w) -> Faces {
    const auto rim = [&](Point at) {
      return w.edge(at + 0.15 * x, at + 0.15 * x, w.ellipse(at, 0.15 * x, 0.1 * y));
    };
    return {w.face(w.extruded(w.ellipse(o, 0.15 * x, 0.1 * y), offset), {{rim(o)}, {-rim(offset)}}),
            w.face(w.plane(o, -z), {{-rim(o)}}), w.face(w.plane(offset, z), {{rim(offset)}})};
  };
  check_exact(oblique,
              Solid{Cylinder{1, 1}}.transformed(glm::dmat4{glm::dmat3{0.15 * x, 0.1 * y, offset}}));
}

TEST_CASE("a curved brep's elbow is the part of its torus that its loops have on their left") {
  for (const double angle : {half_turn / 2, 1.5 * half_turn}) {
    const Point end{std::cos(angle), std::sin(angle), 0};
    const Solid elbow =
        Solid::swept_disk({Segment::conic(o, 0.2 * x, 0.2 * y, 0, angle)}, 0.06, 0.05);
    check_exact(
        [&](const Writer& w) -> Faces {
          const Point ahead = glm::cross(z, end);
          const auto first = [&](double r) { return w.rim(0.2 * x, y, (0.2 + r) * x); };
          const auto last = [&](double r) { return w.rim(0.2 * end, ahead, (0.2 + r) * end); };
          const auto seam = w.arc(o, z, 0.25 * x, 0.25 * end);
          return {w.face(w.torus(o, 0.2, 0.06), {{first(0.06)}, {-last(0.06)}}),
                  w.face(w.revolved(w.circle(0.2 * x, -y, 0.05)),
                         {{-first(0.05), seam, last(0.05), -seam}}, false),
                  w.face(w.plane(o, -y), {{-first(0.06)}, {first(0.05)}}),
                  w.face(w.plane(o, ahead), {{last(0.06)}, {-last(0.05)}})};
        },
        elbow);
  }
}

TEST_CASE("a curved brep's cones may have an apex, and a face may cover several") {
  check_exact(
      [](const Writer& w) -> Faces {
        const auto rim = w.rim(o, z, 0.2 * x);
        // The line goes on through the apex, and farther on that side.
        return {w.face(w.revolved(w.polyline({0.2 * x, {-0.4, 0, 0.75}})), {{rim}}),
                w.face(w.plane(o, -z), {{-rim}})};
      },
      Cone{0.2, 0.25});
  check_exact(
      [](const Writer& w) -> Faces {
        const auto rim = w.arc(o, z, 0.2 * x, 0.2 * y);
        const auto first = w.line(0.2 * x, 0.25 * z);
        const auto last = w.line(0.2 * y, 0.25 * z);
        const auto axis = w.line(o, 0.25 * z);
        return {w.face(w.revolved(w.polyline({-0.2 * x, 0.25 * z})), {{rim, last, -first}}),
                w.face(w.revolved(w.polyline({o, 0.2 * x})),
                       {{w.line(o, 0.2 * y), -rim, -w.line(o, 0.2 * x)}}),
                w.face(w.plane(o, -y), {{w.line(o, 0.2 * x), first, -axis}}),
                w.face(w.plane(o, -x), {{axis, -last, -w.line(o, 0.2 * y)}})};
      },
      Solid{Cone{0.2, 0.25}} & cuboid({0, 0, -1}, {1, 1, 1}));
  check_exact(
      [](const Writer& w) -> Faces {
        const auto low = w.rim(o, z, 0.1 * x);
        const auto high = w.rim(0.3 * z, z, {0.05, 0, 0.3});
        const std::string reducer =
            w.polyline({0.1 * x, {0.1, 0, 0.1}, {0.09, 0, 0.1}, {0.05, 0, 0.2}, {0.05, 0, 0.3}});
        return {w.face(w.revolved(reducer), {{low}, {-high}}), w.face(w.plane(o, -z), {{-low}}),
                w.face(w.plane(0.3 * z, z), {{high}})};
      },
      lathed(polygon(
          {{0, 0}, {0.1, 0}, {0.1, 0.1}, {0.09, 0.1}, {0.05, 0.2}, {0.05, 0.3}, {0, 0.3}})));
}

TEST_CASE("a curved brep's sphere may be cut anywhere, whichever way its poles lie") {
  const Point centre = 0.12 * z;
  const Point start = centre + 0.16 * x;
  // The third has a pole on the edge, and the last one just beside it.
  for (const Point& axis : {z, x, start, start + 1e-3 * z}) {
    for (const double side : {1.0, -1.0}) {
      CAPTURE(axis.x, axis.z, side);
      check_exact(
          [&](const Writer& w) -> Faces {
            const auto rim = w.rim(centre, side * z, centre + 0.16 * y);
            return {w.face(w.sphere(o, axis, 0.2), {{rim}}),
                    w.face(w.plane(centre, -side * z), {{-rim}})};
          },
          ball(o, 0.2) - Solid::half_space(centre, side * z));
    }
  }
}

TEST_CASE("a curved brep may be one closed surface") {
  check_exact([](const Writer& w) { return Faces{w.whole_face(w.sphere(o, z, 0.2), 0.2 * z)}; },
              ball(o, 0.2));
  check_exact(
      [](const Writer& w) {
        return Faces{w.whole_face(w.revolved(w.circle(o, -y, 0.2)), 0.2 * z)};
      },
      ball(o, 0.2));
  const Solid ring = lathed({{Segment::conic(0.2 * x, 0.05 * x, 0.05 * y, 0, 2 * half_turn)}});
  check_exact(
      [](const Writer& w) {
        const auto around = w.rim(o, z, 0.25 * x);
        const auto across = w.rim(0.2 * x, -y, 0.25 * x);
        return Faces{w.face(w.torus(o, 0.2, 0.05), {{around, across, -around, -across}})};
      },
      ring);
}

TEST_CASE("a curved brep's tee is exact, though its edge is a polyline or a spline") {
  for (const double radius : {0.06, 0.1}) {
    CAPTURE(radius);
    const Solid tee = rod(-0.2 * x, 0.2 * x, 0.1) | rod(o, 0.25 * z, radius);
    check_exact(
        [&](const Writer& w) {
          return tee_faces(w, radius, 16, [&](const auto& points) { return w.polyline(points); });
        },
        tee);
  }
  check_exact(
      [&](const Writer& w) {
        return tee_faces(w, 0.06, 24, [&](const auto& points) { return w.spline(points); });
      },
      rod(-0.2 * x, 0.2 * x, 0.1) | rod(o, 0.25 * z, 0.06));
}

TEST_CASE("a curved brep's fillet joins its neighbours smoothly") {
  const Curve outline{Segment::line(o, 0.1 * x), Segment::line(0.1 * x, {0.1, 0.2, 0}),
                      Segment::conic({0.07, 0.2, 0}, 0.03 * x, 0.03 * y, 0, half_turn / 2),
                      Segment::line({0.07, 0.23, 0}, 0.23 * y), Segment::line(0.23 * y, o)};
  check_exact(
      [](const Writer& w) -> Faces {
        std::vector<Point> corners;
        for (int i = 0; i <= 20; ++i) {
          corners.emplace_back(0.1 * std::cos(i % 20 * half_turn / 10),
                               0.1 * std::sin(i % 20 * half_turn / 10), 0.2);
        }
        const auto low = w.rim(o, z, 0.1 * x);
        const auto middle = w.edge(corners[0], corners[0], w.polyline(corners));
        const auto high = w.rim(0.23 * z, z, {0.07, 0, 0.23});
        return {w.face(w.plane(o, -z), {{-low}}), w.face(w.cylinder(o, z, 0.1), {{low}, {-middle}}),
                w.face(w.torus(0.2 * z, 0.07, 0.03), {{middle}, {-high}}),
                w.face(w.plane(0.23 * z, z), {{high}})};
      },
      lathed({outline}));
}

TEST_CASE("a curved brep is an opening, has openings and cavities, and is in any unit") {
  const Writer w;
  const std::string bar = Writer::brep(rod_faces(w, w.cylinder(o, z, 0.1)));
  const auto cut = [](const std::string& host, const std::string& opening) {
    const Model model = model_of(product(1, "SLAB", host) + product(2, "OPENINGELEMENT", opening) +
                                 "#3=IFCRELVOIDSELEMENT('r',$,$,$,#1,#2);");
    CHECK(status_of(model) == Status::exact);
    return model.scene;
  };
  const std::string slab = block("-0.05,-0.3,0", "0.4,0.6,0.3");
  check_same(cut(slab, bar), cuboid({-0.05, -0.3, 0}, {0.35, 0.3, 0.3}) - upright_rod);
  check_same(cut(bar, slab), upright_rod - cuboid({-0.05, -0.3, 0}, {0.35, 0.3, 0.3}));
  const std::string bubble = Writer::shell({w.whole_face(w.sphere(0.1 * z, z, 0.07), 0.17 * z)});
  check_same(body_of("[ADVANCEDBREPWITHVOIDS(" +
                     Writer::shell(rod_faces(w, w.cylinder(o, z, 0.1))) + ",(" + bubble + "))]")
                 .scene,
             upright_rod - ball(0.1 * z, 0.07));
  const Header in_decimetres{.length_unit = "[SIUNIT(*,.LENGTHUNIT.,.DECI.,.METRE.)]"};
  check_same(body_of(bar, in_decimetres).scene, Cylinder{0.01, 0.03});
}

TEST_CASE("a curved brep's faces are turned outward, and it says so") {
  const Writer w;
  Faces faces = rod_faces(w, w.cylinder(o, z, 0.1));
  faces[0] = w.face(w.cylinder(o, z, 0.1),
                    {{w.rim(o, z, 0.1 * x)}, {w.rim(0.3 * z, z, {0, 0.1, 0.3})}}, false);
  const Model model = body_of(Writer::brep(faces));
  CHECK(status_of(model) == Status::exact);
  CHECK_THAT(findings(model), Says("1 of its faces turned the wrong way"));
  check_same(model.scene, upright_rod);
}

TEST_CASE("a curved brep that lacks a face has an inside only if its holes are small") {
  const Writer w;
  Faces faces = rod_faces(w, w.cylinder(o, z, 0.1));
  faces.pop_back();
  const Model cup = body_of(Writer::brep(faces));
  CHECK_THAT(findings(cup), Says("missing faces"));
  check_same(cup.scene, upright_rod);
  const Model gutter =
      body_of("[SHELLBASEDSURFACEMODEL((" +
              Writer::shell({half_round_faces(w, w.cylinder({1, 1, 0}, z, 0.1))[0]}) + "))]");
  CHECK(status_of(gutter) == Status::exact);
  CHECK_THAT(findings(gutter), Says("encloses nothing"));
  check_distance(gutter, {1, 1.07, 0.1}, 0.03);
  check_distance(gutter, {1, 0.9, 0.1}, std::hypot(0.1, 0.1));
}

TEST_CASE("a curved brep whose faces are separate items is joined") {
  const Writer w;
  Faces items;
  for (const std::string& face : half_round_faces(w, w.cylinder({1, 1, 0}, z, 0.1))) {
    items.push_back("[SHELLBASEDSURFACEMODEL((" + Writer::shell({face}) + "))]");
  }
  const Model model = body_of(fmt::format("{}", fmt::join(items, ",")));
  CHECK(status_of(model) == Status::exact);
  CHECK_THAT(findings(model), Says("were joined") && !Says("encloses nothing"));
  check_same(model.scene, (upright_rod & cuboid({-1, 0, -1}, {1, 1, 1})).placed({{1, 1, 0}}));
}

TEST_CASE("a curved brep that cannot be exact is faceted, and says why") {
  const Writer w;
  const Model model = body_of(Writer::brep(rod_faces(w, w.cylinder(o, z, 0.105))));
  CHECK(status_of(model) == Status::approximate);
  CHECK_THAT(model.scene.elements()[0].problems[0],
             Says("no exact form: a vertex is off its surface"));
  check_distance(model, {0, 0, 0.02}, -0.02);
}

TEST_CASE(
    "a swept surface's Position is ignored where the edges of its face show that it must be") {
  const Writer w;
  const Solid bar = (upright_rod & cuboid({-1, 0, -1}, {1, 1, 1})).placed({{1, 1, 0}});
  const std::string turned = "[AXIS2PLACEMENT3D(<1,1,0>,{1,0,0},{0,1,0})]";
  const auto revolved = [&](const std::string& curve, const std::string& axis) {
    return fmt::format(
        "[SURFACEOFREVOLUTION([ARBITRARYOPENPROFILEDEF(.CURVE.,$,{})],{},[AXIS1PLACEMENT({})])]",
        curve, turned, axis);
  };
  const std::string local_line = "[POLYLINE((<0.1,0>,<0.1,0.3>))]";
  const std::string placed_line = w.polyline({{1, 1.1, 0}, {1, 1.1, 0.3}});
  const std::pair<std::string, bool> surfaces[] = {
      {w.extruded(w.circle(o, z, 0.1), z, "@<1,1,0>"), false},
      {w.extruded(w.circle({1, 1, 0}, z, 0.1), z, "@<1,1,0>"), true},
      {w.extruded(w.circle({1, 1, 0}, z, 0.1), y, turned), true},
      {revolved(local_line, "<0,0,0>,{0,1,0}"), false},
      {revolved(local_line, "<1,1,0>,{0,0,1}"), true},
      {revolved(placed_line, "<1,1,0>,{0,0,1}"), true}};
  for (const auto& [surface, misplaced] : surfaces) {
    const Model model = body_of(Writer::brep(half_round_faces(w, surface)));
    INFO(surface << findings(model));
    CHECK(status_of(model) == Status::exact);
    CHECK((findings(model).find("its Position") != std::string::npos) == misplaced);
    check_same(model.scene, bar);
  }
  // The same where the curve is a spline, and the bar is kept whole or has to be faceted.
  const std::string surface = w.extruded(
      "[RATIONALBSPLINECURVEWITHKNOTS(3,(<1.1,1>,<1.1,1.2>,<0.9,1.2>,<0.9,1>),.UNSPECIFIED.,.F.,.U."
      ",(4,4),(0.,1.),.UNSPECIFIED.,(3.,1.,1.,3.))]",
      z, "@<1,1,0>");
  Faces faces = half_round_faces(w, surface);
  check_same(body_of(Writer::brep(faces)).scene, bar);
  faces.push_back(faces.back());
  const Model faceted = body_of(Writer::brep(faces));
  CHECK_THAT(findings(faceted), Says("more than two faces") && Says("its Position"));
  check_distance(faceted, {1, 1.08, 0.1}, -0.02, 1e-4);
}

}  // namespace ifcsdf::test
