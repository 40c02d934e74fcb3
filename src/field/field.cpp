#include "field/field.h"

#include <algorithm>

#include "base/tolerances.h"
#include "field/closed_form-inl.h"

namespace ifcsdf {
namespace {

/// Past this size, in metres, doubles cannot tell a marched ray that it has arrived.
constexpr double max_swept_size = 1e6;

template <class Form>
std::optional<Field> field_with(std::optional<Form> form, glm::dvec3 shift = glm::dvec3{0}) {
  if (!form) return std::nullopt;
  return Field{std::make_unique<const Form>(*std::move(form)), shift};
}

/// A primitive whose box is centred on the part's origin.
template <Primitive Type>
Field centred(const Type& primitive) {
  return {primitive, primitive.bounds().centre()};
}

bool fills_its_box(const Region& region) {
  const Box& box = region.bounds();
  const auto runs_along_box = [&](const Segment& side) {
    const glm::dvec2 middle = side.point(0.5);
    const glm::dvec2 inset = glm::min(middle - glm::dvec2{box.min}, glm::dvec2{box.max} - middle);
    return side.is_line() && std::min(inset.x, inset.y) <= tolerance::zero_length;
  };
  return std::ranges::all_of(region.border(), runs_along_box) &&
         signed_area(region.border()) > box.size().x * box.size().y / 2;
}

std::optional<Field> closed_form(const Tube& tube, const Placement& frame) {
  if (tube.is_straight() && tube.inner_radius == 0)
    return centred(Cylinder{tube.radius, tube.directrix[0].length()});
  return field_with(SweptDiskField::of(tube, Affine::into(frame)));
}

std::optional<Field> closed_form(const Extrusion& extrusion, const Placement& frame) {
  if (glm::length(glm::dvec2{extrusion.offset}) > tolerance::zero_length) return std::nullopt;
  const double height = std::abs(extrusion.offset.z);
  if (const std::optional<Annulus> ring = as_annulus(*extrusion.region)) {
    const Segment axis = Segment::line(ring->centre, ring->centre + extrusion.offset);
    return closed_form(Tube{{axis}, ring->radius, ring->inner_radius, false}, frame);
  }
  std::shared_ptr<const Region> region = extrusion.region;
  if (region->border().size() > PrismField::max_edges) return std::nullopt;
  if (frame.axes != glm::dmat3{1}) {
    Curve border = region->border();
    for (Segment& side : border) side = side.transformed(glm::dmat4{glm::transpose(frame.axes)});
    region = std::make_shared<const Region>(std::move(border));
  }
  if (fills_its_box(*region)) return centred(Block{{glm::dvec2{region->bounds().size()}, height}});
  return field_with(PrismField::of(std::move(region), height),
                    {glm::dvec2{frame.origin * frame.axes}, 0});
}

}  // namespace

std::optional<Field> Field::of(const Shape& shape, const OrientedBox& bounds) {
  std::optional<Field> field = std::visit(
      [&]<class Type>(const Type& given) -> std::optional<Field> {
        if constexpr (Primitive<Type>) {
          return centred(given);
        } else if constexpr (std::is_same_v<Type, Extrusion> || std::is_same_v<Type, Tube>) {
          if (max_component(bounds.box.size()) < max_swept_size)
            return closed_form(given, bounds.frame);
        }
        return std::nullopt;
      },
      shape);
  if (field) field->thickness = std::min(2 * depth_bound(shape), min_component(bounds.box.size()));
  return field;
}

Field Field::of(const Boundary& boundary) {
  if (!boundary.is_box) return {NearestPatch{}, {0, 0, 0}, boundary.thickness, &boundary};
  return {Block{boundary.box.size()}, -boundary.box.min, boundary.thickness, &boundary};
}

Field::Value Field::at(glm::dvec3 p) const {
  namespace lanes = HWY_NAMESPACE;
  Value value{};
  lanes::with_closed_form(*this, [&](const auto& closed) {
    const auto [distance, gradient] = field(closed, lanes::Vec3<double>::of(p + shift));
    value = {distance, gradient.lane(0)};
  });
  return value;
}

}  // namespace ifcsdf
