#include "geometry/surfaces/face.h"

#include <algorithm>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/curves/operations.h"
#include "geometry/elementary.h"
#include "geometry/roots.h"

namespace ifcsdf {
namespace {

/// No unit. As `rigid_map_tolerance`, for the frame of a curved surface. It is looser, since that
/// frame comes from rounded arcs and a non-rigid surface is much slower to query.
constexpr double rigid_surface_tolerance = 1e-8;

/// No unit. A map within a plane that is this near to the identity leaves a face's region as it is,
/// so that the region can be shared.
constexpr double identity_map_tolerance = 1e-13;

/// In metres. A straight meridian that rises by less sweeps a flat ring, and not a cone.
constexpr double flat_meridian_tolerance = 1e-8;

/// In metres. An arc whose centre is nearer to the axis sweeps a sphere, and not a torus.
constexpr double sphere_centre_tolerance = 1e-10;

/// In metres. The least radius by which a face's angles are turned into lengths, so that it can be
/// divided by.
constexpr double min_face_radius = 1e-12;

double clamp(double x, Interval range) { return std::min(std::max(x, range.min), range.max); }

double clamp_angle(double angle, Interval range) {
  return clamp(unwrap(angle, range.middle()), range);
}

Surface plane_of(const glm::dmat3& axes, glm::dvec3 origin) {
  return {.to_parent = {axes, origin}, .to_local = glm::transpose(axes)};
}

Face transformed_plane(const Face& face, const Affine& map) {
  const Affine image = map * face.surface.to_parent;
  const glm::dvec3 x = glm::normalize(image.linear[0]);
  glm::dvec3 normal = glm::normalize(glm::cross(image.linear[0], image.linear[1]));
  const bool mirrors = glm::dot(normal, image.linear[2]) < 0;
  if (mirrors) normal = -normal;
  Face result{plane_of({x, glm::cross(normal, x), normal}, image.origin), face.cell, face.region,
              face.tag};
  const glm::dmat2 in_plane{result.surface.to_local * image.linear};
  for (glm::dvec2& uv : result.cell) uv = in_plane * uv;
  if (mirrors) std::ranges::reverse(result.cell);
  const bool unchanged =
      glm::length(in_plane[0] - glm::dvec2{1, 0}) + glm::length(in_plane[1] - glm::dvec2{0, 1}) <
      identity_map_tolerance;
  if (face.region && !unchanged) {
    Curve border = face.region->border();
    for (Segment& segment : border) segment = segment.transformed(glm::dmat4{in_plane});
    result.region = std::make_shared<Region>(std::move(border));
  }
  return result;
}

/// Moves what it can of the map's scale into the meridian, so that a round surface has a rigid
/// frame.
void factor_out_scale(Face& face) {
  IFCSDF_EXPECT(!face.surface.is_plane());
  Surface& surface = face.surface;
  glm::dmat3& axes = surface.to_parent.linear;
  const double across = std::sqrt(glm::length(glm::cross(axes[0], axes[1])));
  const double along = surface.kind == Surface::Kind::ruled ? glm::length(axes[2]) : across;
  axes = {axes[0] / across, axes[1] / across, axes[2] / along};
  surface.base *= glm::dvec2{across, along};
  surface.radius *= across;
  if (surface.kind == Surface::Kind::ruled) {
    surface.direction *= glm::dvec2{across, along};
    const double length = glm::length(surface.direction);
    surface.direction /= length;
    for (glm::dvec2& uv : face.cell) uv.y *= length;
    if (face.mitres) *face.mitres = {(*face.mitres)[0] * length, (*face.mitres)[1] * length};
  }
  surface.non_rigid = !surface.to_parent.is_rigid(rigid_surface_tolerance);
  surface.to_local = glm::inverse(axes);
}

/// A horizontal meridian sweeps a ring, or a sector of one.
Face annular_sector(const Segment& meridian, double sweep) {
  const auto [inner, outer] =
      std::minmax({std::max(meridian.start().x, 0.0), std::max(meridian.end().x, 0.0)});
  const auto rim = [&](double radius) {
    return Segment::conic({0, 0, 0}, {radius, 0, 0}, {0, radius, 0}, 0, sweep);
  };
  Curve border{rim(outer)};
  if (inner > tolerance::zero_length) border.push_back(rim(inner));
  if (sweep < full_turn) {
    for (const double t : {0.0, 1.0}) {
      border.push_back(Segment::line(
          border[0].point(t), inner > tolerance::zero_length ? border[1].point(t) : glm::dvec3{0}));
    }
  }
  return Face::flat(std::make_shared<Region>(std::move(border)),
                    meridian.end().x < meridian.start().x)
      .transformed({.origin = {0, 0, meridian.start().y}});
}

/// The v nearest to `p` on the meridian at angle `u`, as measured in space.
double nearest_v(const Face& face, double u, glm::dvec3 p) {
  const Surface& surface = face.surface;
  const glm::dmat3& axes = surface.to_parent.linear;
  const glm::dvec3 radial = axes * glm::dvec3{at_angle(u), 0};
  const auto in_space = [&](glm::dvec2 m) { return radial * m.x + axes[2] * m.y; };
  const glm::dvec3 to_point = p - surface.to_parent.origin - in_space(surface.base);
  if (surface.kind == Surface::Kind::ruled) {
    const glm::dvec3 along = in_space(surface.direction);
    return clamp(glm::dot(to_point, along) / glm::dot(along, along), face.v());
  }
  const Segment arc = Segment::conic({0, 0, 0}, surface.radius * radial, surface.radius * axes[2],
                                     face.v().min, face.v().max - face.v().min);
  return face.v().min + arc.parameter(to_point) * arc.sweep();
}

std::shared_ptr<const TrimmingCurves> transformed_trimming(
    const std::shared_ptr<const TrimmingCurves>& trimming, const Affine& map) {
  return std::make_shared<TrimmingCurves>(TrimmingCurves{
      transformed(trimming->edges, map.matrix()),
      [trimming, back = map.inverse()](glm::dvec3 p) { return trimming->enclose(back(p)); }});
}

}  // namespace

Cell rectangle(Interval u, Interval v) {
  return {{u.min, v.min}, {u.max, v.min}, {u.max, v.max}, {u.min, v.max}};
}

Face Face::polygon(std::span<const glm::dvec3> corners) {
  glm::dvec3 longest{0};
  glm::dvec3 middle{0};
  for (std::size_t i = 0, last = corners.size() - 1; i < corners.size(); last = i++) {
    const glm::dvec3 side = corners[i] - corners[last];
    if (glm::dot(side, side) > glm::dot(longest, longest)) longest = side;
    middle += corners[i] - corners[0];
  }
  const glm::dvec3 area = area_vector(corners);
  if (!(glm::length(area) > tolerance::zero_length * glm::length(longest))) return {};
  const glm::dvec3 normal = glm::normalize(area);
  const glm::dvec3 y = glm::normalize(glm::cross(normal, longest));
  Face face;
  face.surface = plane_of({glm::cross(y, normal), y, normal},
                          corners[0] + middle / static_cast<double>(corners.size()));
  face.cell.reserve(corners.size());
  for (const glm::dvec3& p : corners) face.cell.emplace_back(face.surface.local(p));
  return face;
}

Face Face::flat(const std::shared_ptr<const Region>& region, bool up) {
  const Box& box = region->bounds();
  const Face face{{}, rectangle({box.min.x, box.max.x}, {box.min.y, box.max.y}), region};
  return up ? face : face.transformed({.linear = {1, 0, 0, 0, 1, 0, 0, 0, -1}});
}

Face Face::revolved(const Segment& meridian, double sweep) {
  IFCSDF_EXPECT(sweep > 0 && sweep <= full_turn);
  Face face;
  Surface& surface = face.surface;
  if (meridian.is_line()) {
    const glm::dvec2 along = meridian.end() - meridian.start();
    if (std::abs(along.y) < flat_meridian_tolerance) return annular_sector(meridian, sweep);
    surface.kind = Surface::Kind::ruled;
    surface.base = meridian.start();
    surface.direction = glm::normalize(along);
    face.cell = rectangle({0, sweep}, {0, glm::length(along)});
    return face;
  }
  surface.kind = Surface::Kind::toroidal;
  surface.base = meridian.centre();
  if (std::abs(surface.base.x) < sphere_centre_tolerance) surface.base.x = 0;
  surface.radius = glm::length(meridian.x_axis());
  surface.facing = wedge(meridian.x_axis(), meridian.y_axis()) > 0 ? 1 : -1;
  const double start = std::atan2(meridian.x_axis().y, meridian.x_axis().x);
  const auto [from, to] = std::minmax({start, start + surface.facing * meridian.sweep()});
  face.cell = rectangle({0, sweep}, {from, to});
  return face;
}

glm::dvec2 Face::centre() const {
  glm::dvec2 sum{0};
  for (const glm::dvec2& uv : cell) sum += uv;
  return sum / static_cast<double>(cell.size());
}

glm::dvec2 Face::scale() const {
  if (surface.is_plane()) return {1, 1};
  const bool ruled = surface.kind == Surface::Kind::ruled;
  const double widest = ruled ? std::max(surface.meridian(v().min).x, surface.meridian(v().max).x)
                              : surface.meridian(clamp_angle(0, v())).x;
  return (surface.non_rigid ? surface.to_parent.max_scale() : 1) *
         glm::dvec2{std::max(widest, min_face_radius), ruled ? 1 : surface.radius};
}

bool Face::contains(glm::dvec2 uv) const {
  for (std::size_t i = 0, last = cell.size() - 1; i < cell.size(); last = i++) {
    if (wedge(cell[i] - cell[last], uv - cell[last]) < 0) return false;
  }
  return keeps(uv);
}

bool Face::keeps(glm::dvec2 uv) const {
  if (trimming && !trimming->enclose(surface.point(uv))) return false;
  if (!mitres) return !region || region->contains(uv);
  const glm::dvec2 radial = at_angle(uv.x);
  return uv.y >= mitre_means().min + glm::dot((*mitres)[0], radial) &&
         uv.y <= mitre_means().max + glm::dot((*mitres)[1], radial);
}

Face Face::transformed(const Affine& map) const {
  Face result = surface.is_plane() ? transformed_plane(*this, map) : *this;
  if (!surface.is_plane()) {
    result.surface.to_parent = map * surface.to_parent;
    factor_out_scale(result);
  }
  if (trimming) result.trimming = transformed_trimming(trimming, map);
  return result;
}

Face Face::reversed() const {
  Face result = *this;
  if (surface.is_plane()) {
    result.surface.to_parent.linear[2] = -surface.to_parent.linear[2];
    return result.transformed({});
  }
  result.surface.facing = -surface.facing;
  return result;
}

Curve Face::border() const {
  Curve curves;
  if (region) {
    for (const Segment& segment : region->border()) {
      curves.push_back(segment.transformed(surface.to_parent.matrix()));
    }
  } else if (mitres) {
    for (int end = 0; end < 2; ++end) {
      const glm::dvec2 m = surface.meridian(end == 0 ? mitre_means().min : mitre_means().max);
      const glm::dvec2 slant = (*mitres)[end];
      curves.push_back(
          Segment::conic({0, 0, m.y}, {m.x, 0, slant.x}, {0, m.x, slant.y}, 0, full_turn)
              .transformed(surface.to_parent.matrix()));
    }
    curves.push_back(Segment::line(curves[0].start(), curves[1].start()));
  } else if (surface.is_plane()) {
    for (std::size_t i = 0, last = cell.size() - 1; i < cell.size(); last = i++) {
      curves.push_back(Segment::line(surface.point(cell[last]), surface.point(cell[i])));
    }
  } else {
    const glm::dmat3& axes = surface.to_parent.linear;
    for (const double end : {v().min, v().max}) {
      const glm::dvec2 m = surface.meridian(end);
      if (m.x < tolerance::zero_length) continue;
      curves.push_back(Segment::conic(surface.to_parent(glm::dvec3{0, 0, m.y}), m.x * axes[0],
                                      m.x * axes[1], u().min, u().max - u().min));
    }
    for (const double end : {u().min, u().max}) {
      const glm::dvec3 radial{at_angle(end), 0};
      curves.push_back(
          surface.kind == Surface::Kind::ruled
              ? Segment::line(surface.point({end, v().min}), surface.point({end, v().max}))
              : Segment::conic(
                    surface.to_parent(surface.base.x * radial + glm::dvec3{0, 0, surface.base.y}),
                    surface.radius * (axes * radial), surface.radius * axes[2], v().min,
                    v().max - v().min));
    }
  }
  if (trimming) curves.insert(curves.end(), trimming->edges.begin(), trimming->edges.end());
  return curves;
}

glm::dvec3 Face::support_point(glm::dvec3 direction) const {
  IFCSDF_EXPECT(!cell.empty());
  const glm::dvec3 local = direction * surface.to_parent.linear;
  if (surface.is_plane()) {
    return surface.point(*std::ranges::max_element(
        cell, {}, [&](glm::dvec2 uv) { return glm::dot(uv, glm::dvec2{local}); }));
  }
  const double angle = clamp_angle(std::atan2(local.y, local.x), u());
  const glm::dvec2 in_meridian{glm::dot(at_angle(angle), glm::dvec2{local}), local.z};
  if (surface.kind == Surface::Kind::toroidal) {
    return surface.point({angle, clamp_angle(std::atan2(in_meridian.y, in_meridian.x), v())});
  }
  return surface.point({angle, glm::dot(in_meridian, surface.direction) > 0 ? v().max : v().min});
}

Box Face::bounds() const {
  Box box;
  if (surface.is_plane()) {
    for (const glm::dvec2& uv : cell) box.add(surface.point(uv));
    return box;
  }
  for (int axis = 0; axis < 3; ++axis) {
    box.add(support_point(glm::dmat3{1}[axis]));
    box.add(support_point(glm::dmat3{-1}[axis]));
  }
  return box;
}

glm::dvec2 Face::local_closest_uv(glm::dvec3 p) const {
  const glm::dvec3 q = surface.local(p);
  if (!surface.is_plane()) {
    const double angle = clamp_angle(std::atan2(q.y, q.x), u());
    return {angle, clamp(surface.meridian_parameter({glm::dot(at_angle(angle), glm::dvec2{q}), q.z},
                                                    v().middle()),
                         v())};
  }
  const glm::dvec2 flat{q};
  glm::dvec2 best = flat;
  double best_distance = infinity;
  for (std::size_t i = 0, last = cell.size() - 1; i < cell.size(); last = i++) {
    if (wedge(cell[i] - cell[last], flat - cell[last]) >= 0) continue;
    const glm::dvec2 foot = nearest_on_segment(flat, cell[last], cell[i]);
    if (glm::distance(foot, flat) < best_distance) {
      best = foot;
      best_distance = glm::distance(foot, flat);
    }
  }
  return best;
}

void Face::add_closest_uvs(glm::dvec3 p, std::vector<glm::dvec2>& feet) const {
  if (!surface.non_rigid) {
    feet.push_back(local_closest_uv(p));
    return;
  }
  // With v at its best for each u, the slope in u is the partial derivative.
  const auto slope = [&](double angle) {
    return glm::dot(surface.point({angle, nearest_v(*this, angle, p)}) - p,
                    surface.to_parent.linear * glm::dvec3{left_of(at_angle(angle)), 0});
  };
  for_each_minimum(slope, u().min, u().max, 6,
                   [&](double angle) { feet.emplace_back(angle, nearest_v(*this, angle, p)); });
}

}  // namespace ifcsdf
