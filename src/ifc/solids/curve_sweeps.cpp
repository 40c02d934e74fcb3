#include <algorithm>
#include <cmath>
#include <numeric>

#include "geometry/profiles/profile.h"
#include "ifc/curves/directrix.h"
#include "ifc/curves/outlines.h"
#include "ifc/facets/loft.h"
#include "ifc/facets/surfaces.h"
#include "ifc/solids/items.h"
#include "ifc/solids/sweeps.h"

namespace ifcsdf::ifc {
namespace {

/// Where the profile's x axis should point, at a point of the directrix.
using Reference = std::function<glm::dvec3(glm::dvec3)>;

/// Revit's reference surface is the directrix extruded, but it draws the profile with x against the
/// direction of that extrusion, and not along the surface's normal.
bool is_from_revit(Entity item, Entity surface) {
  if (!surface.is(IfcSurfaceOfLinearExtrusion) || surface[0].entity()[2].find() != item[2].find()) {
    return false;
  }
  return std::ranges::any_of(item.document().all(IfcApplication), [](Entity application) {
    return application[2].text().find("Revit") != std::string::npos;
  });
}

Reference fixed(glm::dvec3 direction) {
  return [direction](glm::dvec3) { return direction; };
}

Reference read_reference(Entity item, Context& context) {
  if (!item.is(IfcSurfaceCurveSweptAreaSolid)) return fixed(read_direction(item[5]));
  const Entity basis = basis_surface(item[5].entity(IfcSurface));
  if (basis.is(IfcPlane)) return fixed(read_axes(basis[0]).axes[2]);
  if (is_from_revit(item, basis)) {
    return fixed(read_axes(basis[1]).axes * -read_direction(basis[2]));
  }
  return [surface = read_surface(basis, context)](glm::dvec3 p) {
    return surface.normal(surface.parameters(p));
  };
}

/// The frame that a line carries along, or an arc turns with it.
Placement carried_frame(const Segment& segment, double t) {
  if (segment.is_line()) return Placement::from_axis(segment.point(t), tangent(segment, t));
  return Placement::from_axes(segment.point(t), tangent(segment, t),
                              glm::cross(segment.x_axis(), segment.y_axis()) /
                                  glm::dot(segment.x_axis(), segment.x_axis()));
}

/// The profile's frame at the start of a segment, if all along it the profile only moves with it.
std::optional<Placement> steady_frame(const Segment& segment, const Reference& reference) {
  if (!segment.is_line() && !segment.is_circular()) return {};
  const auto x_at = [&](double t) {
    return glm::normalize(glm::dvec2{reference(segment.point(t)) * carried_frame(segment, t).axes});
  };
  const glm::dvec2 x = x_at(0.5);
  for (const double t : {0.05, 0.3, 0.95}) {
    if (!(glm::distance(x_at(t), x) < 1e-6)) return {};
  }
  return carried_frame(segment, 0) * Placement::in_plane({0, 0}, x);
}

/// The directrix with the normals of the planes in which its segments end.
struct Spine {
  Curve segments;
  std::vector<glm::dvec3> joints;

  Spine(Curve curve, double precision) : segments{std::move(curve)} {
    const bool closed = glm::distance(segments[0].start(), segments.back().end()) < precision;
    for (std::size_t i = 0; i <= segments.size(); ++i) {
      glm::dvec3 sum{0};
      if (i > 0 || closed) sum += tangent(i > 0 ? segments[i - 1] : segments.back(), 1);
      if (i < segments.size() || closed) sum += tangent(segments[i % segments.size()], 0);
      if (!(glm::length(sum) > 1e-3)) throw Error{"its directrix doubles back"};
      joints.push_back(glm::normalize(sum));
    }
  }

  /// Whether segment `i` is mitred at its start (0) or its end (1).
  [[nodiscard]] bool is_mitred(std::size_t i, int end) const {
    return glm::distance(joints[i + end], tangent(segments[i], end)) > 1e-6;
  }
};

double reach_of(const Profile& area) {
  Box box;
  for (const Segment& segment : area.outline) box.add(segment.bounds());
  return glm::length(glm::max(-box.min, box.max));
}

Solid mitred_extrusion(const Profile& area, const Spine& spine, std::size_t i, Placement frame) {
  const Segment& line = spine.segments[i];
  const auto overshoot = [&](int end) {
    return spine.is_mitred(i, end)
               ? 1.5 * reach_of(area) / glm::dot(spine.joints[i + end], frame.axes[2])
               : 0;
  };
  frame.origin -= overshoot(0) * frame.axes[2];
  Solid solid =
      Solid::extrusion(area, {0, 0, overshoot(0) + line.length() + overshoot(1)}).placed(frame);
  if (spine.is_mitred(i, 0)) solid = solid - Solid::half_space(line.start(), spine.joints[i]);
  if (spine.is_mitred(i, 1)) solid = solid - Solid::half_space(line.end(), -spine.joints[i + 1]);
  return solid;
}

/// The sweep as extrusions and revolutions, if that is what it is.
std::optional<Solid> exact_sweep(const Profile& area, const Spine& spine,
                                 const Reference& reference) {
  std::vector<Solid> pieces;
  for (std::size_t i = 0; i < spine.segments.size(); ++i) {
    const Segment& segment = spine.segments[i];
    const std::optional<Placement> frame = steady_frame(segment, reference);
    if (!frame) return {};
    if (segment.is_line()) {
      pieces.push_back(mitred_extrusion(area, spine, i, *frame));
      continue;
    }
    if (spine.is_mitred(i, 0) || spine.is_mitred(i, 1)) return {};
    const glm::dvec3 axis = glm::normalize(glm::cross(segment.x_axis(), segment.y_axis()));
    pieces.push_back(Solid::revolution(area, frame->to_local(segment.centre()), axis * frame->axes,
                                       std::min(segment.sweep(), full_turn))
                         .placed(*frame));
  }
  return Solid::union_of(pieces);
}

/// The directrix as chords, which keep its tangents at its own joints.
Spine as_chords(Entity item, const Spine& spine, double reach, const Reference& reference,
                Context& context) {
  Curve lines;
  std::vector<std::size_t> firsts;
  for (const Segment& segment : spine.segments) {
    const double bend = segment.is_line() ? 0 : reach * segment.sweep() / segment.length();
    const glm::dvec3 swing = reference(segment.point(0.999)) - reference(segment.point(0.001));
    const double count =
        std::max(chord_count(segment, context.tolerance() / (2 + 2 * bend)),
                 std::ceil(glm::length(swing) * std::sqrt(reach / context.tolerance())));
    context.spend(item, count);
    firsts.push_back(lines.size());
    for (int i = 0; i < count; ++i) {
      lines.push_back(Segment::line(segment.point(i / count), segment.point((i + 1) / count)));
    }
  }
  firsts.push_back(lines.size());
  Spine result{std::move(lines), context.precision()};
  for (std::size_t i = 0; i < firsts.size(); ++i) result.joints[firsts[i]] = spine.joints[i];
  return result;
}

Solid faceted_sweep(Entity item, const Profile& area, const Spine& curved,
                    const Reference& reference, Context& context) {
  context.faceted(item);
  const Slices flat = match_areas(item, {&area, 1}, context);
  const Spine spine = as_chords(item, curved, reach_of(area), reference, context);
  const std::size_t count = spine.segments.size();
  const bool closed =
      glm::distance(spine.segments[0].start(), spine.segments.back().end()) < context.precision();
  // The profile, square to a chord, is carried along it into the plane of the joint.
  const auto at_joint = [&](std::size_t chord, int end) {
    const Segment& line = spine.segments[chord];
    const glm::dvec3 normal = spine.joints[chord + end];
    const Placement frame = Placement::from_axes(line.point(end), tangent(line, 0),
                                                 reference(line.point(end == 0 ? 1e-3 : 1 - 1e-3)));
    Slices::Points points = flat.points[0];
    for (glm::dvec3& p : points) {
      p.z = -glm::dot(frame.axes * p, normal) / glm::dot(frame.axes[2], normal);
      p = frame.to_world(p);
    }
    return points;
  };
  const auto joint = [&](std::size_t i) {
    if (!closed && (i == 0 || i == count)) return i == 0 ? at_joint(0, 0) : at_joint(i - 1, 1);
    return blend(at_joint((i + count - 1) % count, 1), at_joint(i % count, 0), 0.5);
  };
  const auto slice = [&](double u) {
    const auto i = std::min(static_cast<std::size_t>(u), count - 1);
    return blend(joint(i), joint(i + 1), u - static_cast<double>(i));
  };
  std::vector<double> stations(count + 1);
  std::iota(stations.begin(), stations.end(), 0);
  return loft(item, flat.loop_ends, slice, stations, context);
}

}  // namespace

Solid curve_swept_area(Entity item, Context& context) {
  const Spine spine{read_directrix(item[2], item[3], item[4], context), context.precision()};
  const bool is_true_to_file = context.notes.status() == Status::exact;
  const Reference reference = read_reference(item, context);
  return sweep_areas(item, context, [&](const Profile& area) {
    const std::optional<Solid> exact =
        is_true_to_file ? exact_sweep(area, spine, reference) : std::nullopt;
    return exact ? *exact : faceted_sweep(item, area, spine, reference, context);
  });
}

}  // namespace ifcsdf::ifc
