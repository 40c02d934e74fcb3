#include "scene/union/neighbours.h"

namespace ifcsdf {
namespace {

/// The nearest point within `radius` of those patches that are sheets, or of those that are not.
std::optional<Foot> nearest_of(const Boundary& boundary, bool sheets, glm::dvec3 p, double radius) {
  std::optional<Foot> best;
  boundary.index.for_each_near(p, radius, [&](std::uint32_t number) {
    const Patch& patch = boundary.patches[number];
    if (patch.has(Patch::sheet) != sheets) return;
    if (!patch.is_flat() && !patch.has(Patch::edge | Patch::non_rigid) &&
        std::abs(boundary.curved_faces[patch.curved_face].surface.project(p).distance) > radius)
      return;
    const std::optional<glm::dvec3> foot = boundary.nearest(patch, p);
    if (!foot || glm::distance(*foot, p) > radius) return;
    radius = glm::distance(*foot, p);
    best = {*foot, &patch};
  });
  return best;
}

Field::Value field_near(const Boundary& boundary, glm::dvec3 p, double reach) {
  if (!boundary.box.padded(reach).contains(p)) return {reach, {0, 0, 0}};
  const std::optional<Foot> foot = nearest_of(boundary, false, p, reach);
  if (!foot) return {boundary.contains(p, reach) ? -reach : reach, {0, 0, 0}};
  const glm::dvec3 away = p - foot->point;
  const glm::dvec3 normal = boundary.normal(*foot->patch, foot->point);
  const double distance = glm::length(away);
  const double height = glm::dot(away, normal);
  if (boundary.normals_give_sign && !foot->patch->has(Patch::edge) &&
      square(height) >= tolerance::interior_foot * square(distance))
    return {height, normal};
  const double sign = boundary.box.contains(p) && boundary.contains(p, distance) ? -1 : 1;
  return {sign * distance, distance > 0 ? sign / distance * away : normal};
}

}  // namespace

Affine Neighbours::into(std::uint32_t id) const {
  if (id == own_) return {};
  const Instance& from = index_->instances[own_];
  const Instance& to = index_->instances[id];
  return {to.to_local * glm::transpose(from.to_local), to.local(from.origin)};
}

Field::Value Neighbours::field(std::uint32_t id, glm::dvec3 p, double reach) const {
  const Instance& own = index_->instances[own_];
  const Instance& other = index_->instances[id];
  const glm::dvec3 q = other.local(own.origin + p * own.to_local);
  const Field& form = other.part->field();
  const Field::Value value =
      form.has_closed_form() ? form.at(q) : field_near(*form.boundary, q, reach);
  return {value.distance, own.to_local * (value.gradient * other.to_local)};
}

bool Neighbours::contains(std::uint32_t id, glm::dvec3 p) const {
  // Farther from the surface, membership is asked clear of any film that a flush cut leaves.
  return field(id, p, 10 * tolerance::max_precision).distance < 0;
}

bool Neighbours::has_sheet_at(std::uint32_t id, glm::dvec3 p, double reach) const {
  return nearest_of(part(id).boundary(), true, into(id)(p), reach).has_value();
}

// The ball is pushed along the face, out of whatever it overlaps. In a corner that frees it after a
// step for each wall. In a gap it goes back and forth, or cannot move at all.
bool Neighbours::admit_ball(glm::dvec3 p, glm::dvec3 normal) const {
  constexpr double radius = tolerance::filled_gap / 2;
  constexpr double max_travel = 6 * radius;  // That which frees it from a wedge of 28°.
  constexpr int max_steps = 8;
  constexpr double over_relaxation = 1.5;
  const glm::dvec3 start = p + radius * normal;
  glm::dvec3 centre = start;
  for (int step = 0; step < max_steps; ++step) {
    Field::Value nearest{radius, {0, 0, 0}};
    for_each_near({centre, centre}, [&](std::uint32_t id) {
      if (const Field::Value value = field(id, centre, 2 * radius);
          value.distance < nearest.distance)
        nearest = value;
    });
    // A face that coincides with this one may stand a little higher.
    if (nearest.distance >= radius - 2 * tolerance::tie_distance) return true;
    const glm::dvec3 aside = nearest.gradient - glm::dot(nearest.gradient, normal) * normal;
    centre += aside * (over_relaxation * (radius - nearest.distance) / glm::dot(aside, aside));
    if (!(glm::distance(centre, start) <= max_travel)) return false;
  }
  return false;
}

}  // namespace ifcsdf
