#include "field/part.h"

#include "solid/measure.h"

namespace ifcsdf {

void Part::build_field() const {
  std::call_once(field_once_, [&] {
    std::optional<Field> closed = shape() != nullptr ? Field::of(*shape(), bounds()) : std::nullopt;
    field_ = closed ? *std::move(closed) : Field::of(boundary());
    has_field_ = true;
  });
}

void Part::build_boundary() const {
  std::call_once(boundary_once_, [&] {
    boundary_ = std::make_unique<Boundary>(solid_, precision_);
    has_boundary_ = true;
    if (!limits_reached().empty()) ++unfinished_count_;
  });
}

const MassProperties& Part::mass_properties() const {
  std::call_once(measured_once_, [&] {
    mass_properties_ = std::make_unique<MassProperties>(ifcsdf::mass_properties(boundary()));
  });
  return *mass_properties_;
}

std::vector<std::string_view> Part::limits_reached() const {
  return has_boundary_ ? boundary_->limits_reached.names() : std::vector<std::string_view>{};
}

std::optional<Part::Nearest> Part::nearest(glm::dvec3 p, double distance) const {
  if (field().has_closed_form()) {
    const Field::Value value = field_.at(p);
    return Nearest{p - value.distance * value.gradient, value.gradient, nullptr};
  }
  const double radius =
      std::abs(distance) * (1 + 2 * tolerance::tie_share) + 2 * tolerance::tie_distance;
  std::optional<Foot> foot = nearest_point(*boundary_, p, radius);
  if (!foot) foot = nearest_point(*boundary_, p);
  if (!foot) return std::nullopt;
  // Away from the surface the gradient is defined at edges and corners too.
  const glm::dvec3 away = (p - foot->point) * std::copysign(1.0, distance);
  const bool is_clear = glm::length(away) > 10 * boundary_->seam_width;
  return Nearest{foot->point,
                 is_clear ? glm::normalize(away) : boundary_->normal(*foot->patch, foot->point),
                 foot->patch};
}

bool Part::contains(glm::dvec3 p) const {
  return field().has_closed_form() ? field_.at(p).distance < 0 : boundary_->csg.contains(p);
}

Box Part::tight_bounds(const Placement& placement) const {
  if (!field().has_closed_form()) return ifcsdf::tight_bounds(*boundary_, placement);
  const Affine rotation{placement.axes};
  Box box;
  if (const auto* block = std::get_if<Block>(&field_.form)) {
    box = rotation(Box{-field_.shift, block->size - field_.shift});
  } else {
    // A cap that is less than its cell lies within the sides.
    for (const Face& face : faces_of(*shape(), rotation * Affine::into(bounds().frame), {})) {
      if (!face.region) box.add(face.bounds());
    }
  }
  return {box.min + placement.origin, box.max + placement.origin};
}

}  // namespace ifcsdf
