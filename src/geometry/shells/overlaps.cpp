#include "geometry/shells/overlaps.h"

#include <algorithm>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/disjoint_sets.h"
#include "geometry/surfaces/partition.h"

namespace ifcsdf {
namespace {

/// The limit on work, and what a fragment costs of it, in comparisons of two polygons.
constexpr std::int64_t work_in_shell = 50'000'000;
constexpr std::int64_t work_for_polygon = 1000;
constexpr std::int64_t work_for_fragment = 100;

using Corners = std::span<const glm::dvec3>;

/// Whether all of the points are outside one side of the convex polygon, or within `margin` of it.
bool is_beside(Corners polygon, glm::dvec3 normal, Corners points, double margin) {
  for (std::size_t i = 0, last = polygon.size() - 1; i < polygon.size(); last = i++) {
    const glm::dvec3 inward = glm::cross(normal, polygon[i] - polygon[last]);
    const double least = square(margin) * glm::dot(inward, inward);
    if (least > square(margin * tolerance::zero_length) &&
        std::ranges::all_of(points, [&](glm::dvec3 p) {
          const double depth = glm::dot(inward, p - polygon[last]);
          return depth <= 0 || square(depth) <= least;
        })) {
      return true;
    }
  }
  return false;
}

/// The part of a convex polygon whose heights are within `reach` of zero. With `crossing`, it is
/// only the corners there and the points at which a side passes right through zero.
void near_plane(Corners polygon, std::span<const double> heights, double reach, bool crossing,
                std::vector<glm::dvec3>& points) {
  points.clear();
  for (std::size_t i = 0, last = polygon.size() - 1; i < polygon.size(); last = i++) {
    const double a = heights[last];
    const double b = heights[i];
    const auto add_at = [&](double level) {
      points.push_back(glm::mix(polygon[last], polygon[i], (level - a) / (b - a)));
    };
    if (crossing) {
      if (std::min(a, b) < -reach && std::max(a, b) > reach) add_at(0);
    } else {
      for (const double level : {std::copysign(reach, a - b), std::copysign(reach, b - a)}) {
        if (std::min(a, b) < level && level < std::max(a, b)) add_at(level);
      }
    }
    if (std::abs(b) <= reach) points.push_back(polygon[i]);
  }
}

/// What a fragment is to the solid.
enum class Role : std::uint8_t {
  no_surface,
  outward,  ///< It has the inside behind it alone.
  inward,
  sheet,         ///< It has the outside on both sides.
  double_sheet,  ///< So it has, and other polygons cover it.
};

Role role_of(const Shell& shell, std::uint32_t polygon, glm::dvec3 normal,
             const Overlaps::Fragment& fragment) {
  if (std::ranges::any_of(fragment.covers, [&](std::uint32_t other) { return other < polygon; }))
    return Role::no_surface;
  const bool in_front = shell.contains(fragment.witness + shell.precision * normal);
  const bool behind = shell.contains(fragment.witness - shell.precision * normal);
  if (in_front != behind) return behind ? Role::outward : Role::inward;
  if (behind || polygon >= shell.given_count()) return Role::no_surface;
  return fragment.covers.empty() ? Role::sheet : Role::double_sheet;
}

/// Polygons that lie back to back with the outside on both sides. Those that meet at a corner are
/// the two sides of a fin, which is a sheet. Otherwise one is a hole in the other, written as a
/// face of its own, and they cancel.
class DoubleSheets {
 public:
  explicit DoubleSheets(const Shell& shell) : shell_{shell}, stacked_{shell.polygons.size()} {}

  void add_covers(std::uint32_t polygon, std::span<const std::uint32_t> covers) {
    for (const std::uint32_t other : covers) {
      stacked_.join(polygon, other);
      if (other >= shell_.given_count() || share_corner(polygon, other)) folded_.push_back(polygon);
    }
  }

  void add_piece(std::uint32_t polygon, std::vector<glm::dvec3> corners) {
    pieces_.emplace_back(polygon, std::move(corners));
  }

  void add_fins_to(Shell& sheets) {
    std::vector<bool> is_fin(shell_.polygons.size());
    for (const std::uint32_t polygon : folded_) is_fin[stacked_.find(polygon)] = true;
    for (const auto& [polygon, corners] : pieces_) {
      if (is_fin[stacked_.find(polygon)]) sheets.add(corners, shell_.polygons[polygon].face);
    }
  }

 private:
  [[nodiscard]] bool share_corner(std::uint32_t a, std::uint32_t b) const {
    const Corners first = shell_.corners_of(shell_.polygons[a]);
    return std::ranges::find_first_of(first, shell_.corners_of(shell_.polygons[b]),
                                      [&](glm::dvec3 p, glm::dvec3 q) {
                                        return glm::distance(p, q) <= 2 * shell_.precision;
                                      }) != first.end();
  }

  const Shell& shell_;
  DisjointSets stacked_;
  std::vector<std::uint32_t> folded_;
  std::vector<std::pair<std::uint32_t, std::vector<glm::dvec3>>> pieces_;
};

}  // namespace

Overlaps::Overlaps(const Shell& shell)
    : shell_{shell}, budget_{work_in_shell + work_for_polygon * std::ssize(shell.polygons)} {
  for (const Shell::Polygon& polygon : shell.polygons) {
    normals_.push_back(glm::normalize(area_vector(shell.corners_of(polygon))));
    Box& box = boxes_.emplace_back();
    for (const glm::dvec3& p : shell.corners_of(polygon)) box.add(p - shell.corners[0]);
  }
  index_ = Bvh{boxes_, shell.precision};
}

template <class Visit>
void Overlaps::for_each_meeting(std::uint32_t polygon, const Visit& visit) {
  if (is_spent()) return;
  const double precision = shell_.precision;
  const Corners own = shell_.corners_of(shell_.polygons[polygon]);
  const glm::dvec3 normal = normals_[polygon];
  thread_local std::vector<double> heights;
  thread_local std::vector<glm::dvec3> points;
  index_.for_each_overlap(boxes_[polygon], [&](std::uint32_t other) {
    --budget_;
    if (other == polygon) return;
    const Corners corners = shell_.corners_of(shell_.polygons[other]);
    heights.clear();
    for (const glm::dvec3& p : corners) heights.push_back(glm::dot(p - own[0], normal));
    const glm::dvec3 along = glm::cross(normal, normals_[other]);
    const bool crossing = glm::dot(along, along) > square(tolerance::coincident_slope);
    near_plane(corners, heights, precision, crossing, points);
    if (points.size() < 2 || is_beside(own, normal, points, precision)) return;
    if (!crossing && points.size() > 2) {
      if (!is_beside(points, normals_[other], own, precision)) visit(other, Corners{points});
      return;
    }
    const auto [first, last] =
        std::ranges::minmax(points, {}, [&](glm::dvec3 p) { return glm::dot(p - own[0], along); });
    const std::array line{first, last};
    if (glm::distance(first, last) > precision && !is_beside(line, normal, own, precision))
      visit(other, Corners{line});
  });
}

bool Overlaps::is_met(std::uint32_t polygon) {
  bool met = false;
  for_each_meeting(polygon, [&](std::uint32_t, Corners) { met = true; });
  return met;
}

std::vector<Overlaps::Fragment> Overlaps::fragments(std::uint32_t polygon) {
  const Corners own = shell_.corners_of(shell_.polygons[polygon]);
  const Face face = Face::polygon(own);
  if (face.cell.empty()) return {};
  std::vector<Cut> cuts;
  std::vector<std::pair<std::uint32_t, std::vector<glm::dvec3>>> coplanar;
  for_each_meeting(polygon, [&](std::uint32_t other, Corners points) {
    for (std::size_t i = points.size() == 2 ? 1 : 0; i < points.size(); ++i) {
      cuts.push_back(
          {face.surface.local(points[i]), face.surface.local(points[(i + 1) % points.size()])});
    }
    if (points.size() > 2) coplanar.push_back({other, {points.begin(), points.end()}});
  });
  std::vector<Fragment> found;
  const auto add = [&](const Cell& cell, bool) {
    budget_ -= work_for_fragment + std::ssize(coplanar);
    if (is_spent()) return;
    Fragment& fragment = found.emplace_back();
    for (const glm::dvec2& uv : cell) fragment.corners.push_back(face.surface.point(uv));
    fragment.witness = face.surface.point(witness(cell));
    for (const auto& [other, corners] : coplanar) {
      if (!is_beside(corners, normals_[other], {&fragment.witness, 1}, tolerance::zero_length))
        fragment.covers.push_back(other);
    }
  };
  partition(face.cell, std::move(cuts), shell_.precision, add);
  if (found.size() == 1) found[0].corners.assign(own.begin(), own.end());
  return found;
}

std::unique_ptr<const Shell::Regularised> regularise(const Shell& shell) {
  IFCSDF_EXPECT(shell.kind == Shell::Kind::closed);
  Overlaps overlaps{shell};
  bool doubtful = !shell.manifold || !shell.oriented;
  for (std::uint32_t i = 0; i < shell.polygons.size() && !doubtful; ++i)
    doubtful = overlaps.is_met(i) || overlaps.is_spent();
  if (!doubtful) return nullptr;

  auto result = std::make_unique<Shell::Regularised>();
  DoubleSheets double_sheets{shell};
  bool changed = false;
  for (std::uint32_t i = 0; i < shell.polygons.size(); ++i) {
    std::vector<Overlaps::Fragment> fragments = overlaps.fragments(i);
    if (overlaps.is_spent()) {
      result = std::make_unique<Shell::Regularised>();
      result->finished = false;
      return result;
    }
    std::vector<Role> roles;
    for (const Overlaps::Fragment& fragment : fragments) {
      roles.push_back(role_of(shell, i, overlaps.normal(i), fragment));
      if (roles.back() == Role::double_sheet) double_sheets.add_covers(i, fragment.covers);
    }
    if (fragments.size() > 1 && std::ranges::count(roles, roles[0]) == std::ssize(roles)) {
      const Corners whole = shell.corners_of(shell.polygons[i]);
      fragments.resize(1);
      fragments[0].corners.assign(whole.begin(), whole.end());
    }
    for (std::size_t k = 0; k < fragments.size(); ++k) {
      std::vector<glm::dvec3>& corners = fragments[k].corners;
      changed = changed || roles[k] != Role::outward;
      if (roles[k] == Role::inward) std::ranges::reverse(corners);
      if (roles[k] == Role::double_sheet) {
        double_sheets.add_piece(i, std::move(corners));
      } else if (roles[k] != Role::no_surface) {
        (roles[k] == Role::sheet ? result->sheets : result->boundary)
            .add(corners, shell.polygons[i].face);
      }
    }
  }
  if (!changed) return nullptr;
  double_sheets.add_fins_to(result->sheets);
  result->boundary.corners.shrink_to_fit();
  return result;
}

}  // namespace ifcsdf
