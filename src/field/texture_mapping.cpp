#include "field/texture_mapping.h"

#include "base/tolerances.h"
#include "field/texture_mapping-inl.h"

namespace ifcsdf {
namespace {

/// For a segment that begins so far along a loop of that length.
ExtrusionMapping::Side side_for(const Segment& segment, double before, double total) {
  const double half = segment.length() / 2;
  ExtrusionMapping::Side side{{}, (before + half) / total, half / total, 1 / total, nullptr};
  if (segment.is_line()) {
    side.edge = 2 * half > tolerance::zero_length
                    ? PrismField::Edge::of(segment)
                    : PrismField::Edge{segment.start(), {1, 0}, {0, 0}, 0, 1};
  } else if (segment.is_circular()) {
    side.edge = PrismField::Edge::of(segment);
    side.rate *= side.edge.radius * side.edge.facing;
  } else {
    side.ellipse = &segment;
  }
  return side;
}

decltype(TextureMapping::form) mapping_of(const Shape& shape, const Box& box) {
  return std::visit(
      [&]<class Type>(const Type& given) -> decltype(TextureMapping::form) {
        if constexpr (Primitive<Type>) {
          return given;
        } else if constexpr (std::is_same_v<Type, Extrusion>) {
          return ExtrusionMapping{given};
        } else {
          if constexpr (std::is_same_v<Type, SharedShell>) {
            if (given->source && !given->source->texture_coordinates.empty())
              return MeshMapping{given.get(), PlanarMapping{box}};
          }
          return PlanarMapping{box};
        }
      },
      shape);
}

}  // namespace

PlanarMapping::PlanarMapping(const Box& box)
    : low{box.min}, scale{1.0 / glm::max(glm::dvec2{box.size()}, tolerance::zero_length)} {}

ExtrusionMapping::ExtrusionMapping(const Extrusion& extrusion)
    : offset{extrusion.offset}, inverse_height{1 / offset.z}, cap{extrusion.region->bounds()} {
  const Curve& border = extrusion.region->border();
  sides.reserve(border.size());
  for (std::size_t first = 0, last = 0; first < border.size(); first = last) {
    double total = border[last++].length();
    for (; last < border.size() && border[last - 1].end() == border[last].start(); ++last)
      total += border[last].length();
    double before = 0;
    for (std::size_t i = first; i < last; before += border[i++].length())
      sides.push_back(side_for(border[i], before, std::max(total, tolerance::zero_length)));
  }
}

TextureMapping::TextureMapping(const Shape& shape, const Affine& from_part, const Box& part_box)
    : to_shape{from_part}, form{mapping_of(shape, from_part(part_box))} {}

glm::dvec2 TextureMapping::at(glm::dvec3 p, std::uint32_t tag) const {
  namespace lanes = HWY_NAMESPACE;
  glm::dvec2 uv{0};
  lanes::with_mapping(*this, [&](const auto& mapping) {
    const auto [s, t] =
        lanes::texture_coordinates(mapping, lanes::Vec3<double>::of(to_shape(p)), tag, 1);
    uv = {s, t};
  });
  return uv;
}

}  // namespace ifcsdf
