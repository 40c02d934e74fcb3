#include "solid/facets.h"

#include <algorithm>

#include "base/tolerances.h"

namespace ifcsdf {
namespace {

/// Of an arc of the unit circle.
double unit_sagitta(double sweep) { return 2 * square(std::sin(sweep / 4)); }

int quarter_turns(double sweep) {
  return std::max(static_cast<int>(std::ceil(sweep / (pi / 2) - tolerance::relative_rounding)), 1);
}

Interval piece_of(Interval range, int index, int count) {
  const double step = range.length() / count;
  return {range.min + index * step, range.min + (index + 1) * step};
}

void widen(Interval& range, double x) { range = {std::min(range.min, x), std::max(range.max, x)}; }

}  // namespace

Facets::Facets(const Boundary& boundary, const Affine& to_frame)
    : boundary_{boundary},
      to_frame_{to_frame},
      to_local_{Affine::into({to_frame.origin, to_frame.linear})} {}

Facet Facets::of_polygon(const Patch& patch) {
  const Affine map = to_frame_ * Affine{glm::transpose(patch.to_local), patch.origin};
  const std::span corners = allocate<glm::dvec3>(Boundary::corner_count(patch));
  for (std::size_t i = 0; i < corners.size(); ++i)
    corners[i] = map(glm::dvec3{boundary_.corner(patch, i), 0});
  return {.patch = &patch, .curve = nullptr, .corners = corners, .normal = map.linear[2]};
}

Facet Facets::of_window(const Patch& patch, Interval u, Interval v) {
  const Surface& surface = boundary_.curved_faces[patch.curved_face].surface;
  const Affine map = to_frame_ * surface.to_parent;
  const glm::dvec2 low = surface.meridian(v.min);
  const glm::dvec2 high = surface.meridian(v.max);
  const glm::dvec2 first = at_angle(u.min);
  const glm::dvec2 last = at_angle(u.max);
  const std::span corners = allocate<glm::dvec3>(4);
  corners[0] = map(glm::dvec3{low.x * first, low.y});
  corners[1] = map(glm::dvec3{low.x * last, low.y});
  corners[2] = map(glm::dvec3{high.x * last, high.y});
  corners[3] = map(glm::dvec3{high.x * first, high.y});
  const double scale = surface.non_rigid ? map.max_scale() : 1;
  const glm::dvec3 area = glm::cross(corners[2] - corners[0], corners[3] - corners[1]);
  const double size = glm::length(area);
  // Each point is within sagitta_v of the cone through the corners, and that of the chords.
  return {
      &patch,
      nullptr,
      corners,
      u,
      v,
      size > 0 ? area / size : area,
      glm::normalize(glm::cross(map.linear[0], map.linear[1])),
      scale * std::max(std::abs(low.x), std::abs(high.x)) * unit_sagitta(u.length()),
      surface.kind == Surface::Kind::ruled ? 0 : scale * surface.radius * unit_sagitta(v.length())};
}

Facet Facets::of_curve(const Patch& patch, const Segment& curve, Interval range) {
  const std::span corners = allocate<glm::dvec3>(2);
  corners[0] = to_frame_(curve.point(range.min));
  corners[1] = to_frame_(curve.point(range.max));
  Facet facet{&patch, &curve, corners, range};
  if (curve.is_line()) return facet;
  const double radius = curve.is_circular()
                            ? glm::length(curve.x_axis())
                            : std::hypot(glm::length(curve.x_axis()), glm::length(curve.y_axis()));
  facet.axis = to_frame_.linear * glm::normalize(glm::cross(curve.x_axis(), curve.y_axis()));
  facet.sagitta_u = radius * unit_sagitta(curve.sweep() * range.length());
  return facet;
}

std::span<const Facet> Facets::of(const Patch& patch) {
  if (patch.is_flat() || patch.has(Patch::edge)) {
    const std::span one = allocate<Facet>(1);
    one[0] = patch.has(Patch::edge) ? of_curve(patch, boundary_.edges[patch.edge_curve], {0, 1})
                                    : of_polygon(patch);
    return one;
  }
  const Face& face = boundary_.curved_faces[patch.curved_face];
  const int around = quarter_turns(face.u().length());
  const int along = patch.kind == Patch::Kind::ruled ? 1 : quarter_turns(face.v().length());
  const std::span facets = allocate<Facet>(around * along + (face.mitres ? 8 : 0));
  std::size_t count = 0;
  for (int i = 0; i < around; ++i) {
    for (int j = 0; j < along; ++j)
      facets[count++] =
          of_window(patch, piece_of(face.u(), i, around), piece_of(face.v(), j, along));
  }
  if (face.mitres) {
    const std::span ends = allocate<Segment>(2);
    std::ranges::copy_n(face.border().begin(), 2, ends.begin());
    for (int i = 0; i < 8; ++i)
      facets[count++] = of_curve(patch, ends[i / 4], piece_of({0, 1}, i % 4, 4));
  }
  return facets;
}

std::span<const Facet> Facets::halves(const Facet& facet) {
  IFCSDF_EXPECT(facet.sagitta() > 0);
  const std::span both = allocate<Facet>(2);
  const bool in_u = facet.sagitta_u >= facet.sagitta_v;
  for (int i = 0; i < 2; ++i) {
    const Interval u = in_u ? piece_of(facet.u, i, 2) : facet.u;
    both[i] = facet.curve != nullptr
                  ? of_curve(*facet.patch, *facet.curve, u)
                  : of_window(*facet.patch, u, in_u ? facet.v : piece_of(facet.v, i, 2));
  }
  return both;
}

Facet Facets::under(const Patch& patch, std::span<const glm::dvec3> points) {
  Interval u;
  Interval v;
  const double margin = patch.has(Patch::trimmed) ? 2 * boundary_.seam_width : 0;
  if (patch.has(Patch::edge)) {
    const Segment& curve = boundary_.edges[patch.edge_curve];
    for (const glm::dvec3& p : points) widen(u, curve.parameter(to_local_(p)));
    return of_curve(patch, curve, u);
  }
  if (patch.is_flat()) {
    Facet facet = of_polygon(patch);
    if (!patch.has(Patch::trimmed)) return facet;
    const std::span feet = allocate<glm::dvec3>(points.size());
    for (std::size_t i = 0; i < feet.size(); ++i)
      feet[i] = to_frame_(boundary_.inset_foot(patch, to_local_(points[i]), margin));
    facet.corners = feet;
    return facet;
  }
  // A patch that goes all the way round has no seam to stop at. A point on the axis, or on the
  // centre of a meridian, is as near to any window.
  const Face& face = boundary_.curved_faces[patch.curved_face];
  const auto is_closed = [&](Interval range) {
    return !patch.has(Patch::trimmed) && range.length() > full_turn - tolerance::zero_angle;
  };
  glm::dvec3 sum{0};
  for (const glm::dvec3& p : points) sum += p;
  const glm::dvec2 middle =
      face.local_closest_uv(to_local_(sum / static_cast<double>(points.size())));
  widen(u, middle.x);
  widen(v, middle.y);
  for (const glm::dvec3& p : points) {
    const glm::dvec3 q = face.surface.local(to_local_(p));
    const glm::dvec2 uv = face.local_closest_uv(to_local_(p));
    const glm::dvec2 meridian{glm::length(glm::dvec2{q}), q.z};
    if (meridian.x > tolerance::flat_facet)
      widen(u, is_closed(face.u()) ? unwrap(uv.x, middle.x) : uv.x);
    if (patch.kind == Patch::Kind::ruled) {
      widen(v, uv.y);
    } else if (glm::distance(meridian, face.surface.base) > tolerance::flat_facet) {
      widen(v, is_closed(face.v()) ? unwrap(uv.y, middle.y) : uv.y);
    }
  }
  if (margin == 0) return of_window(patch, u, v);
  const auto inset = [](Interval range, Interval within, double by) {
    const double room = std::min(by, within.length() / 2);
    const auto held = [&](double x) {
      return std::min(std::max(x, within.min + room), within.max - room);
    };
    return Interval{held(range.min), held(range.max)};
  };
  const glm::dvec2 margins = margin / face.scale();
  return of_window(patch, inset(u, face.u(), margins.x), inset(v, face.v(), margins.y));
}

std::optional<glm::dvec3> Facets::nearest(const Facet& facet, glm::dvec3 p) const {
  const glm::dvec3 local = to_local_(p);
  if (facet.curve != nullptr) return to_frame_(facet.curve->point(facet.curve->parameter(local)));
  if (facet.patch->has(Patch::non_rigid)) {
    const Face& face = boundary_.curved_faces[facet.patch->curved_face];
    const glm::dvec3 foot = face.surface.point(face.local_closest_uv(local));
    return boundary_.keeps(*facet.patch, foot) ? std::optional{to_frame_(foot)} : std::nullopt;
  }
  const std::optional<glm::dvec3> foot = boundary_.nearest(*facet.patch, local);
  return foot ? std::optional{to_frame_(*foot)} : std::nullopt;
}

}  // namespace ifcsdf
