#include "solid/plane_section.h"

#include <algorithm>

#include "base/tolerances.h"
#include "solid/evaluation/surface_intersection.h"

namespace ifcsdf {
namespace {

/// Visits each point at which a line or an arc passes through the plane z = level.
template <class Visit>
void for_each_level_point(const Segment& segment, double level, const Visit& visit) {
  if (segment.is_line()) {
    const double start = segment.start().z - level;
    const double end = segment.end().z - level;
    if (start * end <= 0 && start != end) visit(segment.point(start / (start - end)));
    return;
  }
  // The height is centre + rise · cos(angle − peak).
  const double rise = std::hypot(segment.x_axis().z, segment.y_axis().z);
  const double cosine = (level - segment.centre().z) / rise;
  if (!(std::abs(cosine) <= 1)) return;
  const double peak = std::atan2(segment.y_axis().z, segment.x_axis().z);
  for (const double side : {-1.0, 1.0}) {
    const double angle = unwrap(peak + side * std::acos(cosine), segment.sweep() / 2);
    visit(segment.point(std::clamp(angle / segment.sweep(), 0.0, 1.0)));
  }
}

}  // namespace

std::optional<Segment> level_line(std::span<const glm::dvec3> corners, double level) {
  std::array<glm::dvec3, 2> ends{};
  for (std::size_t i = 0, last = corners.size() - 1; i < corners.size(); last = i++) {
    const double a = corners[last].z - level;
    const double b = corners[i].z - level;
    if ((a < 0) != (b < 0)) ends[a < 0 ? 0 : 1] = glm::mix(corners[last], corners[i], a / (a - b));
  }
  if (glm::distance(ends[0], ends[1]) <= tolerance::zero_length) return std::nullopt;
  return Segment::line(ends[0], ends[1]);
}

void PlaneSection::place(const Boundary& boundary, const Patch& patch, const Affine& to_frame) {
  IFCSDF_EXPECT(!patch.has(Patch::edge));
  boundary_ = &boundary;
  patch_ = &patch;
  to_frame_ = to_frame;
  corners_.clear();
  if (!patch.is_flat()) {
    face_ = boundary.face_of(patch).transformed(to_frame);
    box_ = face_.bounds();
    return;
  }
  const Affine map = to_frame * Affine{glm::transpose(patch.to_local), patch.origin};
  flat_normal_ = map.linear[2];
  box_ = {};
  for (std::size_t i = 0; i < Boundary::corner_count(patch); ++i)
    box_.add(corners_.emplace_back(map(glm::dvec3{boundary.corner(patch, i), 0})));
}

glm::dvec3 PlaneSection::normal(glm::dvec3 p) const {
  return patch_->is_flat() ? flat_normal_ : face_.surface.project(p).normal;
}

Curve PlaneSection::curves(double level, const Box& window, LimitsReached& reached) const {
  if (box_.min.z >= level || box_.max.z < level) return {};
  Curve found;
  if (patch_->is_flat()) {
    if (const std::optional<Segment> line = level_line(corners_, level)) found.push_back(*line);
  } else {
    const Box near = intersection(window, box_.padded(tolerance::filled_gap));
    if (near.min.x > near.max.x || near.min.y > near.max.y) return {};
    const Face plane{{.to_parent = {.origin = {0, 0, level}}},
                     rectangle({near.min.x, near.max.x}, {near.min.y, near.max.y}),
                     {}};
    found = intersection_curves(face_, plane, plane.bounds(), tolerance::min_precision, reached,
                                tolerance::joint_fit);
  }
  for (Segment& curve : found) {
    if (wedge(normal(curve.point(0.5)), curve.derivative(0.5)) < 0) curve = curve.part(1, 0);
  }
  return found;
}

Curve PlaneSection::surviving(const Segment& curve, double level) const {
  if (!patch_->has(Patch::trimmed | Patch::mitred)) return {curve};
  const Affine back = to_frame_.inverse();
  std::vector<double> stops{0, 1};
  const auto stop_at = [&](const Segment& edge) {
    for_each_level_point(edge, level, [&](glm::dvec3 p) { stops.push_back(curve.parameter(p)); });
  };
  if (patch_->has(Patch::mitred)) {
    for (const Segment& end : face_.border()) stop_at(end);
  } else {
    boundary_->for_each_edge_of(*patch_, back(curve.bounds()), [&](const Segment& edge) {
      stop_at(edge.transformed(to_frame_.matrix()));
    });
  }
  std::ranges::sort(stops);
  Curve kept;
  for (std::size_t i = 1; i < stops.size(); ++i) {
    if ((stops[i] - stops[i - 1]) * curve.length() <= tolerance::zero_length) continue;
    const Segment piece = curve.part(stops[i - 1], stops[i]);
    // Off the middle, where a symmetric neighbour may touch.
    if (boundary_->keeps(*patch_, back(piece.point(0.47)))) kept.push_back(piece);
  }
  return kept;
}

}  // namespace ifcsdf
