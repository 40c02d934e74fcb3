#include "support/field_laws.h"

#include "solid/random_tree.h"

namespace ifcsdf::test {
namespace {

/// Generated profiles and sweeps. On the grid, curves that touch or run along each other are the
/// rule.
class SweepMaker {
 public:
  SweepMaker(std::uint64_t seed, Layout layout) : random_{seed}, layout_{layout} {}

  /// Its outline may cross itself, and its voids may cross anything.
  Profile profile() {
    Profile made{loop({0, 0, 0}, 1)};
    for (int voids = random_.below(4); voids > 0; --voids) {
      const glm::dvec3 centre = corner(0.5);
      made.voids.push_back(loop(centre, 0.25));
    }
    return made;
  }

  Solid sweep() {
    const int kind = random_.below(5);
    if (kind == 0) {
      const Curve directrix = path();
      const double radius = length(0.25) / 2;
      return Solid::swept_disk(directrix, radius, random_.below(2) * radius / 2);
    }
    const Profile area = profile();
    if (kind == 1) {
      const glm::dvec2 axis_point = corner(1.5);
      const double angle = random_.below(2) == 0 ? 2 * half_turn : length(1) * half_turn * 1.5;
      return Solid::revolution(area, axis_point, {0, 1}, angle);
    }
    const glm::dvec2 lean = kind == 2 ? glm::dvec3{0} : corner(1);
    const double depth = length(1);
    return Solid::extrusion(area, {lean, random_.below(3) == 0 ? -depth : depth});
  }

  /// A closed bar that wanders through itself, with some faces turned over or given twice.
  Solid shell() {
    Mesh mesh;
    const auto sections = static_cast<std::uint32_t>(4 + random_.below(4));
    for (std::uint32_t i = 0; i < sections; ++i) {
      const glm::dvec3 centre = corner(1);
      const glm::dvec3 across = corner(0.4) + glm::dvec3{0.125, 0, 0};
      const glm::dvec3 up{0, 0, length(0.5)};
      mesh.vertices.insert(mesh.vertices.end(), {centre - across, centre + across,
                                                 centre + across + up, centre - across + up});
    }
    const auto add_quad = [&](std::array<std::uint32_t, 4> quad, bool flat) {
      if (random_.below(8) == 0) std::ranges::reverse(quad);
      mesh.add_face(std::array{quad[0], quad[1], quad[2]});
      mesh.add_face(std::array{quad[0], quad[2], quad[3]});
      if (flat && random_.below(2) == 0) mesh.add_face(quad);
    };
    const std::uint32_t last = 4 * sections - 4;
    for (std::uint32_t i = 0; i < last; ++i) {
      const std::uint32_t next = i - i % 4 + (i + 1) % 4;
      add_quad({i, next, next + 4, i + 4}, false);
    }
    add_quad({3, 2, 1, 0}, true);
    add_quad({last, last + 1, last + 2, last + 3}, true);
    return Solid::shell(mesh);
  }

  Solid boolean() {
    const Solid first = sweep();
    const glm::dmat4 frame = random_frame(random_, layout_);
    const Solid second = sweep().transformed(frame);
    const int kind = random_.below(3);
    return kind == 0 ? first | second : kind == 1 ? first - second : first & second;
  }

 private:
  double length(double most) {
    return most *
           (layout_ == Layout::grid ? 0.5 * (1 + random_.below(2)) : random_.between(0.4, 1));
  }

  glm::dvec3 corner(double reach) {
    const glm::dvec3 p = random_.point(reach) * glm::dvec3{1, 1, 0};
    return layout_ == Layout::grid ? glm::round(p * 4.0) / 4.0 : p;
  }

  Curve loop(glm::dvec3 centre, double size) {
    const int kind = random_.below(5);
    if (kind == 0) {
      const double x = length(size);
      const double y = random_.below(3) == 0 ? length(size) : x;
      return {Segment::conic(centre, {x, 0, 0}, {0, y, 0}, 0, 2 * half_turn)};
    }
    std::vector<glm::dvec3> corners(4 + random_.below(4));
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const double angle = 2 * half_turn * static_cast<double>(i) / std::ssize(corners);
      corners[i] = centre + length(size) * glm::dvec3{std::cos(angle), std::sin(angle), 0};
      if (layout_ == Layout::grid) corners[i] = glm::round(corners[i] * 8.0) / 8.0;
    }
    if (kind == 1) std::swap(corners[0], corners[2]);
    if (kind == 2) corners.push_back(corners[1]);
    Curve curve;
    for (std::size_t i = 0, last = corners.size() - 1; i < corners.size(); last = i++) {
      const glm::dvec3 a = corners[last];
      const glm::dvec3 b = corners[i];
      const double bulge = random_.below(2) == 0 ? 0 : length(0.5) * (1 - 2 * random_.below(2));
      curve.push_back(
          Segment::arc(a, (a + b) / 2.0 + bulge * glm::dvec3{b.y - a.y, a.x - b.x, 0}, b));
    }
    return curve;
  }

  /// Lines and arcs, with a corner now and then.
  Curve path() {
    Curve curve;
    glm::dvec3 at{0};
    glm::dvec3 ahead{1, 0, 0};
    for (int pieces = 2 + random_.below(3); pieces > 0; --pieces) {
      const glm::dmat3 axes = Placement::from_axis(at, ahead).axes;
      const glm::dvec3 aside = layout_ == Layout::grid
                                   ? axes[random_.below(2)]
                                   : glm::normalize(glm::cross(ahead, random_.direction()));
      const double size = length(1);
      const int kind = random_.below(3);
      if (kind == 0) {
        curve.push_back(
            Segment::conic(at + size * aside, -size * aside, size * ahead, 0, length(half_turn)));
      } else {
        curve.push_back(Segment::line(at, at + size * (kind == 1 ? ahead : aside)));
      }
      at = curve.back().end();
      ahead = glm::normalize(curve.back().derivative(1));
    }
    return curve;
  }

  Random random_;
  Layout layout_;
};

/// A ball whose answers are spoilt in one way.
struct SpoiltBall : Scene {
  enum class Fault { sign, scale, batch, foot, march };
  Fault fault;

  explicit SpoiltBall(Fault given) : Scene{scene_of({Sphere{1}})}, fault{given} {}

  [[nodiscard]] double signed_distance(glm::dvec3 p) const {
    const double distance = Scene::signed_distance(p);
    return distance * (fault == Fault::sign ? -1 : fault == Fault::scale ? 2 : 1);
  }

  [[nodiscard]] std::vector<SurfacePoint> nearest(const std::vector<glm::dvec3>& points) const {
    std::vector<SurfacePoint> feet = Scene::nearest(points);
    for (std::size_t i = 0; i < feet.size(); ++i) {
      feet[i].distance = signed_distance(points[i]) + (fault == Fault::batch ? 1e-3 : 0);
      if (fault == Fault::foot) feet[i].point *= 1.001;
    }
    return feet;
  }

  [[nodiscard]] Hit raycast(const Ray& ray, const RayOptions& options) const {
    Hit hit = Scene::raycast(ray, options);
    if (fault == Fault::march && options.method == RayMethod::march) hit.distance += 1e-3;
    return hit;
  }
};

}  // namespace

TEST_CASE("each law of a field is found broken in a field that breaks it") {
  using Fault = SpoiltBall::Fault;
  CHECK(broken_laws(scene_of({Sphere{1}}), 90).empty());
  CHECK_THAT(broken_laws(SpoiltBall{Fault::sign}, 90), Says("parity"));
  CHECK_THAT(broken_laws(SpoiltBall{Fault::scale}, 90), Says("no faster"));
  CHECK_THAT(broken_laws(SpoiltBall{Fault::scale}, 90), Says("holds no crossing"));
  CHECK_THAT(broken_laws(SpoiltBall{Fault::batch}, 90), Says("batch"));
  CHECK_THAT(broken_laws(SpoiltBall{Fault::foot}, 90), Says("distance zero"));
  CHECK_THAT(broken_laws(SpoiltBall{Fault::march}, 90), Says("march agrees"));
}

TEST_CASE("generated sweeps obey the laws of a field") {
  const Layout layout = GENERATE(Layout::general, Layout::grid);
  // In 172 curves cross at a quarter of an arc, and in 338 rounding leaves a gap between two arcs.
  const int seed = GENERATE(range(0, tree_count()), 172, 338);
  CAPTURE(layout, seed);
  const Solid solid = SweepMaker{static_cast<std::uint64_t>(seed), layout}.sweep();
  CHECK_THAT(broken_laws(scene_of({solid}), 150, seed), Catch::Matchers::Equals(""));
}

TEST_CASE("generated shells that pass through themselves obey the laws of a field") {
  const Layout layout = GENERATE(Layout::general, Layout::grid);
  const int seed = GENERATE(range(0, tree_count() / 2));
  CAPTURE(layout, seed);
  SweepMaker maker{static_cast<std::uint64_t>(seed), layout};
  Solid shell = maker.shell();
  if (seed % 3 == 1) shell = cuboid({-1, -1, 0}, {1, 1, 0.25}) - shell;
  if (seed % 3 == 2) shell = shell - maker.sweep();
  const Scene scene = scene_of({shell});
  if ((flaws_of(shell) & Shell::cracks) == 0)
    CHECK_THAT(broken_laws(scene, 150, seed, !has_sheets(scene)), Catch::Matchers::Equals(""));
}

TEST_CASE("a point beside the sharp rim of a leaning extrusion is outside") {
  // Each is nearest to the corner of a trimmed cell of the cap, which reaches just past the rim.
  struct Case {
    std::uint64_t seed;
    Layout layout;
    glm::dvec3 point;
  };
  for (const Case& each : {Case{7, Layout::general, {1.480365488, 0.900049723, 0.896629667}},
                           Case{59, Layout::general, {-0.619381122, 0.388053702, 0.235383678}},
                           Case{144, Layout::grid, {1.002458378, 0.001845265, -0.000056322}}}) {
    Random random{each.seed};
    glm::dvec3 offset = random.point(1);
    offset.z = random.between(0.05, 1) * (each.seed % 3 == 0 ? -1 : 1);
    const Profile profile = SweepMaker{each.seed, each.layout}.profile();
    const Scene scene = scene_of({Solid::extrusion(profile, offset)});
    CAPTURE(each.seed);
    REQUIRE(crossings_of(scene, {each.point, {0.1, 0.2, 1}}).size() % 2 == 0);
    CHECK(scene.signed_distance(each.point) > 0);
    CHECK(scene.signed_distance(each.point) < 3e-3);
  }
}

TEST_CASE("a pipe keeps its end under a cut that nearly coincides with it") {
  const Profile ring{Profile::circle(0.097).outline, {Profile::circle(0.089).outline}};
  const double slope = GENERATE(1e-6, 4.1e-6, 3e-5, 5e-4);
  const Solid pipe =
      Solid::extrusion(ring, {0, 0, 1}) - Solid::half_space({0, 0.097, 1}, {0, slope, -1});
  const Scene scene = scene_of({pipe}, 1e-7);
  for (int step = 0; step < 72; ++step) {
    const double angle = step * half_turn / 36;
    CAPTURE(slope, step);
    const glm::dvec3 p{0.093 * std::cos(angle), 0.093 * std::sin(angle), 1.001};
    REQUIRE_THAT(scene.signed_distance(p), Near(0.001 + slope * (0.097 - p.y), 1e-5));
  }
}

TEST_CASE("booleans of generated sweeps obey the laws of a field") {
  const Layout layout = GENERATE(Layout::general, Layout::grid, Layout::non_rigid);
  const int seed = GENERATE(range(0, tree_count() / 4));
  CAPTURE(layout, seed);
  const Solid solid = SweepMaker{static_cast<std::uint64_t>(seed), layout}.boolean();
  CHECK_THAT(broken_laws(scene_of({solid}), 150, seed), Catch::Matchers::Equals(""));
}

TEST_CASE(
    "a generated profile holds what its outline encloses an odd number of times, less voids") {
  const Layout layout = GENERATE(Layout::general, Layout::grid);
  const int seed = GENERATE(range(0, tree_count()));
  CAPTURE(layout, seed);
  const Profile profile = SweepMaker{static_cast<std::uint64_t>(seed), layout}.profile();
  const Scene scene = scene_of({Solid::extrusion(profile, {0, 0, 10})});
  const auto encloses = [](const Curve& loop, glm::dvec3 p) {
    bool odd = false;
    for (const Segment& segment : loop) {
      const int chords = segment.is_line() ? 1 : 256;
      for (int i = 0; i < chords; ++i) {
        const glm::dvec3 a = segment.point(static_cast<double>(i) / chords) - p;
        const glm::dvec3 b = segment.point((i + 1.0) / chords) - p;
        odd ^= (a.y > 0) != (b.y > 0) && a.x + (b.x - a.x) * a.y / (a.y - b.y) > 0;
      }
    }
    return odd;
  };
  Random random{3};
  for (int i = 0; i < 60; ++i) {
    const glm::dvec3 p = random.point(0.9) * glm::dvec3{1, 1, 0};
    const auto holds_p = [&](const Curve& loop) { return encloses(loop, p); };
    const bool inside = holds_p(profile.outline) && std::ranges::none_of(profile.voids, holds_p);
    const double distance = scene.signed_distance(p + glm::dvec3{0, 0, 5});
    CAPTURE(p.x, p.y, distance);
    // The chords stray from the arcs by less than this.
    if (std::abs(distance) > 2e-4) REQUIRE((distance < 0) == inside);
  }
}

}  // namespace ifcsdf::test
