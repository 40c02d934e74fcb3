#include "geometry/profiles/profile.h"

#include <algorithm>

#include "base/tolerances.h"
#include "geometry/bvh.h"
#include "geometry/closed_forms.h"
#include "geometry/curves/arc_fit.h"
#include "geometry/profiles/region.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// A straight stand-in for a piece of a loop, which strays from it by `sagitta` at most.
struct Chord {
  glm::dvec2 a;
  glm::dvec2 b;
  double sagitta;
  std::size_t loop;
};

void add_chords(const Curve& curve, std::size_t loop, std::vector<Chord>& chords) {
  for (const Segment& piece : with_short_arcs(curve, pi / 16)) {
    const double sagitta = glm::distance(piece.point(0.5), (piece.start() + piece.end()) / 2.0);
    chords.push_back({piece.start(), piece.end(), sagitta, loop});
  }
}

/// How far each chord reaches past the other on both sides; not positive if they do not cross.
double crossing_depth(const Chord& first, const Chord& second) {
  const auto depth = [](const Chord& line, const Chord& other) {
    const glm::dvec2 along = glm::normalize(line.b - line.a);
    const double a = wedge(along, other.a - line.a);
    const double b = wedge(along, other.b - line.a);
    return std::min(std::max(a, b), -std::min(a, b));
  };
  return std::min(depth(first, second), depth(second, first));
}

bool touch(const Chord& first, const Chord& second) {
  const auto near_end = [&](const Chord& line, const Chord& other) {
    return std::min(glm::distance(other.a, nearest_on_segment(other.a, line.a, line.b)),
                    glm::distance(other.b, nearest_on_segment(other.b, line.a, line.b))) <
           tolerance::profile_gap + first.sagitta + second.sagitta;
  };
  return crossing_depth(first, second) > 0 || near_end(first, second) || near_end(second, first);
}

/// Whether `test` holds for any two chords whose boxes overlap.
template <class Test>
bool any_close_pair(const std::vector<Chord>& chords, const Test& test) {
  std::vector<Box> boxes;
  for (const Chord& chord : chords) {
    const Box box{{glm::min(chord.a, chord.b) - chords[0].a, 0},
                  {glm::max(chord.a, chord.b) - chords[0].a, 0}};
    boxes.push_back(box.padded(chord.sagitta + tolerance::profile_gap));
  }
  bool found = false;
  const Bvh bvh{boxes};
  for (std::size_t i = 0; i < chords.size() && !found; ++i) {
    bvh.for_each_overlap(
        boxes[i], [&](std::size_t j) { found = found || (i < j && test(chords[i], chords[j])); });
  }
  return found;
}

/// Removes each pair of lines that runs there and back, as to a hole in a keyhole outline.
void remove_slits(Curve& loop) {
  const auto key = [](glm::dvec3 a, glm::dvec3 b) { return std::array{a.x, a.y, b.x, b.y}; };
  std::vector<std::array<double, 4>> lines;
  for (const Segment& segment : loop) {
    if (segment.is_line()) lines.push_back(key(segment.start(), segment.end()));
  }
  std::ranges::sort(lines);
  std::erase_if(loop, [&](const Segment& segment) {
    return segment.is_line() &&
           std::ranges::binary_search(lines, key(segment.end(), segment.start()));
  });
}

/// Empty if the loop encloses nothing.
Curve cleaned_loop(const Curve& given, bool counter_clockwise) {
  Curve loop = joined(projected_to_xy(given), true);
  if (loop.size() > 3 ||
      std::ranges::any_of(loop, [](const Segment& segment) { return !segment.is_line(); })) {
    std::vector<Chord> chords;
    add_chords(loop, 0, chords);
    if (any_close_pair(chords, [](const Chord& a, const Chord& b) {
          return crossing_depth(a, b) > tolerance::profile_crossing + a.sagitta + b.sagitta;
        })) {
      throw Error{"the profile crosses itself"};
    }
  }
  const double area = signed_area(loop);
  if (!(std::abs(area) > tolerance::profile_sliver * curve_length(loop))) return {};
  if ((area > 0) != counter_clockwise) loop = reversed(std::move(loop));
  remove_slits(loop);
  return loop;
}

}  // namespace

Profile Profile::polygon(std::span<const glm::dvec2> corners) {
  Profile profile;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    profile.outline.push_back(
        Segment::line({corners[i], 0}, {corners[(i + 1) % corners.size()], 0}));
  }
  return profile;
}

Profile Profile::rectangle(double width, double depth) {
  if (!(width > 0 && depth > 0)) throw Error{"a rectangle's sides must be positive"};
  const double x = width / 2;
  const double y = depth / 2;
  return polygon(std::array<glm::dvec2, 4>{{{-x, y}, {-x, -y}, {x, -y}, {x, y}}});
}

Profile Profile::circle(double radius) {
  if (!(radius > 0)) throw Error{"a circle's radius must be positive"};
  return {ellipse_outline(radius, radius)};
}

Profile cleaned(const Profile& profile) {
  Profile result{cleaned_loop(profile.outline, true)};
  if (result.outline.empty()) throw Error{"the profile has no area"};
  for (const Curve& hole : profile.voids) {
    if (Curve loop = cleaned_loop(hole, false); !loop.empty()) {
      result.voids.push_back(std::move(loop));
    }
  }
  return result;
}

bool voids_are_apart(const Profile& profile) {
  if (profile.voids.empty()) return true;
  std::vector<Chord> chords;
  add_chords(profile.outline, 0, chords);
  for (std::size_t i = 0; i < profile.voids.size(); ++i) {
    add_chords(profile.voids[i], i + 1, chords);
  }
  if (any_close_pair(
          chords, [](const Chord& a, const Chord& b) { return a.loop != b.loop && touch(a, b); })) {
    return false;
  }
  // No two loops meet, so one point just outside a void tells whether material is all around it.
  const Region region{border_of(profile)};
  return std::ranges::all_of(profile.voids, [&](const Curve& hole) {
    const Segment& side = *std::ranges::max_element(hole, {}, &Segment::length);
    return region.contains(glm::dvec2{side.point(0.5)} +
                           tolerance::profile_gap / 2 *
                               left_of(glm::normalize(side.derivative(0.5))));
  });
}

Curve border_of(const Profile& profile) {
  Curve border = profile.outline;
  for (const Curve& hole : profile.voids) border.insert(border.end(), hole.begin(), hole.end());
  return border;
}

Profile transformed(Profile profile, const glm::dmat4& affine) {
  if (affine == glm::dmat4{1}) return profile;
  profile.outline = transformed(std::move(profile.outline), affine);
  for (Curve& hole : profile.voids) hole = transformed(std::move(hole), affine);
  return profile;
}

Curve ellipse_outline(double x, double y) {
  return {Segment::conic(glm::dvec3{0}, {0, y, 0}, {-x, 0, 0}, 0, full_turn)};
}

double bounding_radius(const Profile& profile) {
  const Box box = curve_bounds(profile.outline);
  return glm::length(glm::max(-box.min, box.max));
}

std::optional<glm::dvec2> annulus_radii(const Profile& profile) {
  const auto radius = [](const Curve& curve) {
    const bool is_circle =
        curve.size() == 1 && curve[0].sweep() > full_turn - tolerance::zero_angle &&
        curve[0].is_circular() && glm::length(curve[0].centre()) < tolerance::zero_length;
    return is_circle ? glm::length(curve[0].x_axis()) : -1;
  };
  const glm::dvec2 radii{profile.voids.empty() ? 0 : radius(profile.voids[0]),
                         radius(profile.outline)};
  if (profile.voids.size() > 1 || radii.x < 0 || radii.y < 0) return {};
  return radii;
}

}  // namespace ifcsdf
