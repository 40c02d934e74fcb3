#include "geometry/shells/shell.h"

#include <algorithm>

#include "base/assert.h"
#include "geometry/shells/overlaps.h"
#include "geometry/surfaces/face_set.h"

namespace ifcsdf {
namespace {

/// Each has two opposite rays, which share a traversal.
constexpr int voting_lines = 8;

/// Spread over the sphere, and along no axis or diagonal.
glm::dvec3 voting_direction(int line) {
  static const auto directions = [] {
    std::array<glm::dvec3, voting_lines> result{};
    for (int i = 0; i < voting_lines; ++i) {
      const double z = ((i * 3 + 4) % voting_lines + 0.4713) / voting_lines;
      result[i] = {std::sqrt(1 - z * z) * at_angle(0.5917 + 2.39996 * i), z};
    }
    return result;
  }();
  return directions[line];
}

/// Counts a convex polygon for whichever of a ray and its opposite passes through it: 1 if that
/// leaves, and -1 if it enters. Their line passes through if it passes all edges on the same side.
void add_crossing(std::span<const glm::dvec3> polygon, glm::dvec3 origin, glm::dvec3 direction,
                  std::array<int, 2>& windings) {
  IFCSDF_EXPECT(polygon.size() >= 3);
  int sides = 0;
  glm::dvec3 moment = glm::cross(direction, polygon.back() - origin);
  for (std::size_t i = 0, last = polygon.size() - 1; i < polygon.size(); last = i++) {
    sides |= glm::dot(moment, polygon[i] - polygon[last]) > 0 ? 1 : 2;
    moment = glm::cross(direction, polygon[i] - origin);
  }
  if (sides == 3) return;
  const int sense = sides == 1 ? 1 : -1;
  const double ahead = sense * glm::dot(area_vector(polygon), polygon[0] - origin);
  if (ahead > 0) windings[0] += sense;
  if (ahead < 0) windings[1] -= sense;
}

}  // namespace

std::vector<std::string> describe_flaws(std::uint8_t flaws) {
  std::vector<std::string> lines;
  if ((flaws & Shell::cracks) != 0)
    lines.emplace_back("the shell has cracks or holes that stay open, so its inside is uncertain");
  if ((flaws & Shell::warped_holes) != 0)
    lines.emplace_back("the shell has holes that are not flat, so their caps are a guess");
  if ((flaws & Shell::holes) != 0)
    lines.emplace_back("the shell has missing faces, which were added");
  if ((flaws & Shell::no_inside) != 0)
    lines.emplace_back("it has a surface that encloses nothing, whose distance is unsigned");
  return lines;
}

void Shell::add(std::span<const glm::dvec3> polygon, std::uint32_t face) {
  if (area_vector(polygon) == glm::dvec3{0}) return;
  polygons.push_back({static_cast<std::uint32_t>(corners.size()),
                      static_cast<std::uint32_t>(polygon.size()), face});
  corners.insert(corners.end(), polygon.begin(), polygon.end());
}

const Shell::Regularised* Shell::regularised() const {
  if (kind == Kind::closed && !curved)
    std::call_once(regularised_once_, [&] { regularised_ = regularise(*this); });
  return regularised_.get();
}

const Shell& Shell::boundary() const {
  static const Shell nothing;
  if (kind == Kind::open) return nothing;
  return regularised() != nullptr && regularised_->finished ? regularised_->boundary : *this;
}

bool Shell::is_past_limit() const { return regularised() != nullptr && !regularised_->finished; }

const Shell* Shell::sheets() const {
  if (kind == Kind::open) return this;
  return regularised() != nullptr ? &regularised_->sheets : nullptr;
}

Box Shell::bounds() const {
  if (curved) return curved->bounds();
  Box box;
  for (const glm::dvec3& p : corners) box.add(p);
  return box;
}

// By the divergence theorem: the signed volumes of the pyramids from one point to each polygon.
double Shell::volume() const {
  IFCSDF_EXPECT(!curved);
  const glm::dvec3 centre = bounds().centre();
  double sum = 0;
  for (const Polygon& polygon : polygons) {
    sum += glm::dot(area_vector(corners_of(polygon)), corners[polygon.first] - centre);
  }
  return sum / 6;
}

std::array<int, 2> Shell::windings(glm::dvec3 p, glm::dvec3 direction) const {
  if (curved) return {curved->winding({p, direction}), curved->winding({p, -direction})};
  std::call_once(indexed_, [&] {
    std::vector<Box> boxes(polygons.size());
    for (std::size_t i = 0; i < polygons.size(); ++i) {
      for (const glm::dvec3& vertex : corners_of(polygons[i])) boxes[i].add(vertex - corners[0]);
    }
    index_ = Bvh{boxes};
  });
  std::array<int, 2> sums{};
  index_.for_each_along({p - corners[0], direction}, -INFINITY, [&](std::uint32_t polygon) {
    add_crossing(corners_of(polygons[polygon]), p, direction, sums);
  });
  return sums;
}

bool Shell::contains(glm::dvec3 p) const {
  if (kind == Kind::open) return false;
  const int decisive = kind == Kind::closed ? 2 : 6;
  int lead = 0;
  for (int line = 0; line < voting_lines && std::abs(lead) < decisive; ++line) {
    for (const int turns : windings(p, voting_direction(line)))
      lead += (kind == Kind::closed && oriented ? turns : turns % 2) != 0 ? 1 : -1;
  }
  return lead > 0;
}

double Shell::enclosure(glm::dvec3 p) const {
  int odd = 0;
  for (int line = 0; line < voting_lines; ++line) {
    for (const int turns : windings(p, voting_direction(line))) odd += turns & 1;
  }
  return odd / (2.0 * voting_lines);
}

std::vector<Face> Shell::faces() const {
  if (curved) return curved->faces();
  std::vector<Face> result;
  result.reserve(polygons.size());
  for (const Polygon& polygon : polygons) {
    Face face = Face::polygon(corners_of(polygon));
    face.tag = polygon.face;
    if (!face.cell.empty()) result.push_back(std::move(face));
  }
  return result;
}

// Barycentric interpolation in the triangle of the face's fan that holds the point most deeply.
glm::dvec2 Shell::texture_coordinates(glm::dvec3 p, std::uint32_t face) const {
  IFCSDF_EXPECT(source && !source->texture_coordinates.empty() && face < source->face_count());
  const Mesh::Loop& loop = *std::ranges::lower_bound(source->loops, face, {}, &Mesh::Loop::face);
  const auto vertex = [&](std::uint32_t i) {
    return source->vertices[source->corners[loop.first + i]];
  };
  const glm::dvec2* given = &source->texture_coordinates[loop.first];
  glm::dvec2 best{0};
  double deepest = -infinity;
  for (std::uint32_t i = 2; i < loop.count; ++i) {
    const glm::dvec3 normal = glm::cross(vertex(i - 1) - vertex(0), vertex(i) - vertex(0));
    const double b = glm::dot(glm::cross(p - vertex(0), vertex(i) - vertex(0)), normal) /
                     glm::dot(normal, normal);
    const double c = glm::dot(glm::cross(vertex(i - 1) - vertex(0), p - vertex(0)), normal) /
                     glm::dot(normal, normal);
    if (const double depth = min_component({1 - b - c, b, c}); depth > deepest) {
      deepest = depth;
      best = (1 - b - c) * given[0] + b * given[i - 1] + c * given[i];
    }
  }
  return best;
}

}  // namespace ifcsdf
