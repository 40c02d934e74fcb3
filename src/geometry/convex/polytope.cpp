#include "geometry/convex/polytope.h"

#include <algorithm>
#include <bit>

#include "base/assert.h"
#include "base/tolerances.h"

namespace ifcsdf {

void clip_polygon(std::vector<glm::dvec3>& corners, const ClipPlane& plane) {
  const Interval range = heights(corners, plane);
  if (range.min >= 0) return corners.clear();
  if (range.max <= 0) return;
  thread_local std::vector<glm::dvec3> rest;
  rest.clear();
  glm::dvec3 last = corners.back();
  for (const glm::dvec3& next : corners) {
    const double from = plane.height(last);
    const double to = plane.height(next);
    if ((from < 0) != (to < 0)) rest.push_back(glm::mix(last, next, from / (from - to)));
    if (to < 0) rest.push_back(next);
    last = next;
  }
  corners.swap(rest);
}

Polytope::Polytope(const Box& box, const Affine& map) {
  if (box.empty()) return;
  planes_.reserve(6);
  vertices_.reserve(8);
  incidence_.reserve(8);
  for (int axis = 0; axis < 3; ++axis) {
    planes_.push_back(ClipPlane::through(map(box.min), -map.linear[axis]));
    planes_.push_back(ClipPlane::through(map(box.max), map.linear[axis]));
  }
  for (int i = 0; i < 8; ++i) {
    vertices_.push_back(map(corner(box, i)));
    incidence_.push_back((1U << (i & 1)) | (4U << (i >> 1 & 1)) | (16U << (i >> 2)));
  }
}

glm::dvec3 Polytope::centre() const {
  IFCSDF_EXPECT(!empty());
  glm::dvec3 sum{0};
  for (const glm::dvec3& vertex : vertices_) sum += vertex;
  return sum / static_cast<double>(vertices_.size());
}

Polytope Polytope::clipped(const ClipPlane& plane) const {
  IFCSDF_EXPECT(planes_.size() < max_planes);
  constexpr double on_plane = tolerance::zero_length;
  const Interval range = heights(vertices_, plane);
  if (range.min >= -on_plane) return {};
  if (range.max <= on_plane) return *this;
  const std::uint64_t bit = std::uint64_t{1} << planes_.size();
  Polytope rest;
  rest.vertices_.reserve(vertices_.size() + 4);
  rest.incidence_.reserve(vertices_.size() + 4);
  for (std::size_t i = 0; i < vertices_.size(); ++i) {
    const double behind = plane.height(vertices_[i]);
    if (behind > on_plane) continue;
    rest.vertices_.push_back(vertices_[i]);
    rest.incidence_.push_back(incidence_[i] | (behind >= -on_plane ? bit : 0));
    for (std::size_t j = 0; j < vertices_.size() && behind < -on_plane; ++j) {
      const std::uint64_t shared = incidence_[i] & incidence_[j];
      if ((shared & (shared - 1)) == 0) continue;
      const double ahead = plane.height(vertices_[j]);
      if (ahead <= on_plane) continue;
      rest.vertices_.push_back(glm::mix(vertices_[i], vertices_[j], behind / (behind - ahead)));
      rest.incidence_.push_back(shared | bit);
    }
  }
  rest.drop_repeats(bit);
  rest.planes_.reserve(planes_.size() + 1);
  rest.planes_ = planes_;
  rest.planes_.push_back(plane);
  rest.drop_unused_planes();
  return rest;
}

void Polytope::drop_repeats(std::uint64_t plane) {
  for (std::size_t i = vertices_.size(); i-- > 0;) {
    if ((incidence_[i] & plane) == 0) continue;
    const auto in_as_many = [&](std::uint64_t other) { return (incidence_[i] & ~other) == 0; };
    if (std::ranges::count_if(incidence_, in_as_many) == 1) continue;
    vertices_.erase(vertices_.begin() + static_cast<std::ptrdiff_t>(i));
    incidence_.erase(incidence_.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

void Polytope::drop_unused_planes() {
  std::uint64_t once = 0;
  std::uint64_t twice = 0;
  std::uint64_t thrice = 0;
  for (const std::uint64_t planes : incidence_) {
    thrice |= twice & planes;
    twice |= once & planes;
    once |= planes;
  }
  for (std::size_t i = planes_.size(); i-- > 0;) {
    if ((thrice >> i & 1) != 0) continue;
    const std::uint64_t lower = (std::uint64_t{1} << i) - 1;
    for (std::uint64_t& planes : incidence_) planes = (planes & lower) | (planes >> 1 & ~lower);
    planes_.erase(planes_.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

}  // namespace ifcsdf
