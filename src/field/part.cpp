#include "field/part.h"

#include "base/tolerances.h"
#include "solid/measure.h"

namespace ifcsdf {
namespace {

/// The box of a circle about the frame's z axis, in the frame's parent.
Box circle_bounds(const Affine& frame, double radius, double z) {
  const glm::dmat3& axes = frame.linear;
  const glm::dvec3 reach = radius * glm::sqrt(axes[0] * axes[0] + axes[1] * axes[1]);
  const glm::dvec3 centre = frame(glm::dvec3{0, 0, z});
  return {centre - reach, centre + reach};
}

/// For the forms that are too many in a large model to make faces of.
std::optional<Box> simple_bounds(const Field& field, const glm::dmat3& axes) {
  const Affine frame{axes, -(axes * field.shift)};
  if (const auto* block = std::get_if<Block>(&field.form)) return frame(block->bounds());
  if (const auto* sphere = std::get_if<Sphere>(&field.form)) return sphere->bounds();
  Box box;
  if (const auto* cylinder = std::get_if<Cylinder>(&field.form)) {
    for (const double z : {0.0, cylinder->height})
      box.add(circle_bounds(frame, cylinder->radius, z));
  } else if (const auto* cone = std::get_if<Cone>(&field.form)) {
    box = circle_bounds(frame, cone->radius, 0);
    box.add(frame(glm::dvec3{0, 0, cone->height}));
  } else if (const auto* pyramid = std::get_if<Pyramid>(&field.form)) {
    box = frame(Box{{-pyramid->base / 2.0, 0}, {pyramid->base / 2.0, 0}});
    box.add(frame(glm::dvec3{0, 0, pyramid->height}));
  } else {
    return std::nullopt;
  }
  return box;
}

}  // namespace

void Part::build_field() const {
  std::call_once(field_once_, [&] {
    std::optional<Field> closed;
    if (shape() != nullptr && fragmenter_ == nullptr) closed = Field::of(*shape(), bounds());
    field_ = closed ? *std::move(closed) : Field::of(boundary());
    has_field_ = true;
  });
}

void Part::build_boundary() const {
  std::call_once(boundary_once_, [&] {
    boundary_ = fragmenter_ != nullptr ? fragmenter_->make_fragments()
                                       : std::make_unique<Boundary>(solid_, precision_);
    has_boundary_ = true;
    if (!limits_reached().empty()) ++unfinished_count_;
  });
}

void Part::build_mappings() const {
  std::call_once(mappings_once_, [&] {
    std::vector<TextureMapping> mappings;
    if (shape() != nullptr) {
      mappings.emplace_back(*shape(), Affine::of(bounds().frame), bounds().box);
    } else {
      const Boundary& whole = fragmenter_ != nullptr ? fragmenter_->whole().boundary() : boundary();
      mappings.reserve(whole.csg->leaves().size());
      for (const Csg::Leaf& leaf : whole.csg->leaves())
        mappings.emplace_back(*leaf.shape, leaf.to_local, whole.box);
    }
    mappings_ = std::move(mappings);
    has_mappings_ = true;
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

std::optional<Part::Nearest> Part::nearest(glm::dvec3 p, double distance,
                                           const Patch* known) const {
  if (known == nullptr && field().has_closed_form()) {
    const Field::Value value = field_.at(p);
    return Nearest{p - value.distance * value.gradient, value.gradient, nullptr};
  }
  const double radius =
      std::abs(distance) * (1 + 2 * tolerance::tie_share) + 2 * tolerance::tie_distance;
  std::optional<Foot> foot;
  if (const auto point = known != nullptr ? boundary_->nearest(*known, p) : std::nullopt)
    foot = {*point, known};
  if (!foot) foot = nearest_point(*boundary_, p, radius);
  if (!foot) foot = nearest_point(*boundary_, p);
  if (!foot) return std::nullopt;
  const glm::dvec3 away = (p - foot->point) * std::copysign(1.0, distance);
  const bool is_clear = glm::length(away) > clear_of(*boundary_);
  return Nearest{foot->point,
                 is_clear ? glm::normalize(away) : boundary_->normal(*foot->patch, foot->point),
                 foot->patch};
}

bool Part::contains(glm::dvec3 p) const {
  return field().has_closed_form() ? field_.at(p).distance < 0 : boundary_->csg->contains(p);
}

Box Part::tight_bounds(const Placement& placement) const {
  if (!field().has_closed_form()) return ifcsdf::tight_bounds(*boundary_, placement);
  Box box = simple_bounds(field_, placement.axes).value_or(Box{});
  if (box.empty()) {
    const Affine rotation{placement.axes};
    // A cap that is less than its cell lies within the sides.
    for (const Face& face : faces_of(*shape(), rotation * Affine::into(bounds().frame), {})) {
      if (!face.region) box.add(face.bounds());
    }
  }
  return {box.min + placement.origin, box.max + placement.origin};
}

}  // namespace ifcsdf
