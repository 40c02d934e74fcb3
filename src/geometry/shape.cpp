#include "geometry/shape.h"

#include <algorithm>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/surfaces/partition.h"

namespace ifcsdf {
namespace {

template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

/// The plane z = 0 under `map`, as far as it lies in the box.
Face plane_within(const Affine& map, const Box& box) {
  const Box local = map.inverse()(box);
  Face face =
      Face{{}, rectangle({local.min.x, local.max.x}, {local.min.y, local.max.y}), {}}.transformed(
          map);
  const Affine& frame = face.surface.to_parent;
  for (int axis = 0; axis < 3; ++axis) {
    const glm::dvec2 slope{frame.linear[0][axis], frame.linear[1][axis]};
    face.cell = clipped(face.cell, slope, box.max[axis] - frame.origin[axis], 0);
    face.cell = clipped(face.cell, -slope, frame.origin[axis] - box.min[axis], 0);
  }
  return face;
}

/// Turns z to the normal of the largest flat face and x along its longest side, or else to the
/// axis of the first curved one.
glm::dmat3 axes_along(const std::vector<Face>& faces) {
  const auto size = [](const Face& face) {
    return face.surface.non_rigid || face.cell.empty()
               ? 0
               : area(face.cell) * face.scale().x * face.scale().y;
  };
  return faces.empty() ? glm::dmat3{1}
                       : std::ranges::max_element(faces, {}, size)->surface.to_parent.linear;
}

/// The smaller box of those in the shape's local axes and in `axes`.
template <class BoundsIn>
OrientedBox smaller_box(const glm::dmat3& axes, const BoundsIn& bounds_in) {
  const auto surface = [](const Box& box) {
    return glm::dot(box.size(), glm::dvec3{box.size().y, box.size().z, box.size().x});
  };
  OrientedBox best{{}, bounds_in(Affine{})};
  if (max_component(glm::abs(axes[0])) + max_component(glm::abs(axes[1])) == 2 ||
      !Affine{axes}.is_rigid()) {
    return best;
  }
  const Box rotated = bounds_in(Affine{glm::transpose(axes)});
  return surface(rotated) < surface(best.box) ? OrientedBox{{{0, 0, 0}, axes}, rotated} : best;
}

OrientedBox tight_box(const Extrusion& extrusion) {
  const Curve& border = extrusion.region->border();
  const Segment& longest = *std::ranges::max_element(
      border, {}, [](const Segment& side) { return side.is_line() ? side.length() : 0; });
  const glm::dvec2 x = glm::normalize(glm::dvec2{longest.derivative(0)});
  return smaller_box({{x, 0}, {left_of(x), 0}, {0, 0, 1}}, [&](const Affine& map) {
    Box box;
    for (const Segment& side : border) box.add(side.transformed(map.matrix()).bounds());
    const glm::dvec3 offset = map.linear * extrusion.offset;
    return Box{box.min + glm::min(offset, 0.0), box.max + glm::max(offset, 0.0)};
  });
}

OrientedBox tight_box(const Shell& shell) {
  IFCSDF_EXPECT(!shell.polygons.empty());
  const Shell::Polygon& largest =
      *std::ranges::max_element(shell.polygons, {}, [&](const Shell::Polygon& polygon) {
        const glm::dvec3 twice = area_vector(shell.corners_of(polygon));
        return glm::dot(twice, twice);
      });
  return smaller_box(Face::polygon(shell.corners_of(largest)).surface.to_parent.linear,
                     [&](const Affine& map) {
                       Box box;
                       for (const glm::dvec3& p : shell.corners) box.add(map(p));
                       return box;
                     });
}

/// A straight tube gets its axis as z, as a cylinder has it.
OrientedBox straight_tube_box(const Tube& tube) {
  const Segment& line = tube.directrix.front();
  const glm::dmat3 axes = Placement::from_axis({0, 0, 0}, line.derivative(0)).axes;
  const glm::dvec3 start = line.start() * axes;
  const glm::dvec3 aside{tube.radius, tube.radius, 0};
  return {{{0, 0, 0}, axes}, {start - aside, start + aside + glm::dvec3{0, 0, line.length()}}};
}

OrientedBox tight_box(const std::vector<Face>& faces) {
  return smaller_box(axes_along(faces), [&](const Affine& map) {
    Box box;
    for (const Face& face : faces) box.add(face.transformed(map).bounds());
    return box;
  });
}

/// No disc inside the region has a larger radius.
double inradius_bound(const Region& region) {
  if (const std::optional<Annulus> ring = as_annulus(region); ring && ring->inner_radius > 0)
    return (ring->radius - ring->inner_radius) / 2;
  const glm::dvec3 size = region.bounds().size();
  return std::min(std::sqrt(std::abs(signed_area(region.border())) / pi),
                  std::min(size.x, size.y) / 2);
}

}  // namespace

bool is_primitive(const Shape& shape) {
  return std::visit([]<class Type>(const Type&) { return Primitive<Type>; }, shape);
}

bool is_bounded(const Shape& shape) {
  return !std::holds_alternative<HalfSpace>(shape) && !std::holds_alternative<Prism>(shape);
}

OrientedBox oriented_bounds(const Shape& shape) {
  IFCSDF_EXPECT(is_bounded(shape));
  OrientedBox fit = std::visit(
      Overloaded{[](const Primitive auto& primitive) {
                   return OrientedBox{{}, primitive.bounds()};
                 },
                 [](const Extrusion& extrusion) { return tight_box(extrusion); },
                 [](const SharedShell& shell) {
                   return shell->curved ? tight_box(shell->faces()) : tight_box(*shell);
                 },
                 [](const Tube& tube) {
                   return tube.is_straight() ? straight_tube_box(tube) : tight_box(tube.faces());
                 },
                 [&](const auto&) { return tight_box(faces_of(shape, {}, {})); }},
      shape);
  fit.frame.origin = fit.frame.axes * fit.box.centre();
  fit.box = {-fit.box.size() / 2.0, fit.box.size() / 2.0};
  return fit;
}

Box bounds_within(const Shape& shape, const Affine& map, const Box& clip) {
  IFCSDF_EXPECT(!is_bounded(shape));
  if (clip.empty()) return {};
  const Affine to_local = map.inverse();
  if (const auto* prism = std::get_if<Prism>(&shape)) {
    Box local = to_local(clip);
    local = intersection(local, {{glm::dvec2{prism->region->bounds().min}, local.min.z},
                                 {glm::dvec2{prism->region->bounds().max}, local.max.z}});
    return intersection(map(local), clip);
  }
  Box box = plane_within(map, clip).bounds();
  for (int i = 0; i < 8; ++i) {
    if (to_local(corner(clip, i)).z <= 0) box.add(corner(clip, i));
  }
  return box;
}

std::vector<Face> faces_of(const Shape& shape, const Affine& map, const Box& clip) {
  Affine placed = map;
  std::vector<Face> faces =
      std::visit(Overloaded{[](const Primitive auto& primitive) { return local_faces(primitive); },
                            [](const SharedShell& shell) { return shell->boundary().faces(); },
                            [&](const HalfSpace&) {
                              placed = {};
                              return std::vector{plane_within(map, clip)};
                            },
                            [&](const Prism& prism) {
                              const Box local = map.inverse()(clip);
                              placed = map * Affine{.origin = {0, 0, local.min.z}};
                              return Extrusion{prism.region, {0, 0, local.size().z}}.sides();
                            },
                            [](const auto& sweep) { return sweep.faces(); }},
                 shape);
  std::erase_if(faces, [](const Face& face) { return face.cell.empty(); });
  for (Face& face : faces) face = face.transformed(placed);
  return faces;
}

bool contains(const Shape& shape, glm::dvec3 p) {
  return std::visit(
      Overloaded{[&](const Primitive auto& primitive) { return primitive.distance(p) < 0; },
                 [&](const SharedShell& shell) { return shell->contains(p); },
                 [&](const HalfSpace&) { return p.z < 0; },
                 [&](const Prism& prism) { return prism.region->contains(p); },
                 [&](const auto& sweep) { return sweep.contains(p); }},
      shape);
}

double depth_bound(const Shape& shape) {
  return std::visit(
      Overloaded{
          [](const Primitive auto& primitive) {
            return min_component(primitive.bounds().size()) / 2;
          },
          [](const Extrusion& extrusion) {
            return std::min(inradius_bound(*extrusion.region), std::abs(extrusion.offset.z) / 2);
          },
          [](const Revolution& revolution) {
            return revolution.region->bounds().min.x > tolerance::meridian_on_axis
                       ? inradius_bound(*revolution.region)
                       : infinity;
          },
          [](const Tube& tube) {
            // At a mitre, the wall is wider across the corner.
            return tube.inner_radius > 0 && tube.is_straight()
                       ? (tube.radius - tube.inner_radius) / 2
                       : tube.radius;
          },
          [](const SharedShell& shell) {
            if (shell->kind == Shell::Kind::closed && !shell->curved && !shell->is_past_limit()) {
              return std::cbrt(shell->boundary().volume() * 3 / (4 * pi));
            }
            return shell->kind == Shell::Kind::open ? 0 : infinity;
          },
          [](const auto&) { return infinity; }},
      shape);
}

}  // namespace ifcsdf
