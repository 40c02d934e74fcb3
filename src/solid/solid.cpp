// The public constructors of Solid: each checks its arguments and makes nodes of the CSG tree.
#include "ifcsdf/solid.h"

#include <algorithm>

#include "base/tolerances.h"
#include "geometry/curves/arc_fit.h"
#include "geometry/profiles/profile.h"
#include "ifcsdf/error.h"
#include "solid/construction/shell_solids.h"
#include "solid/node.h"

namespace ifcsdf {
namespace {

/// In radians. A revolution by less has no volume.
constexpr double zero_revolution = 1e-9;

/// In radians. A revolution this near to a full turn is one: files round 2π to a few digits.
constexpr double full_revolution_tolerance = 1e-7;

/// A determinant over the cube of the map's greatest scale. Below it the inverse has too few
/// digits.
constexpr double singular_map_determinant = 1e-12;

Solid primitive(Shape shape, std::initializer_list<double> sizes, const std::string& names) {
  if (std::ranges::any_of(sizes, [](double size) {
        return !(size >= tolerance::zero_length && size < infinity);
      })) {
    throw Error{names + " must be positive (at least 1e-9 m) and finite"};
  }
  return SolidNode::make(std::move(shape));
}

std::shared_ptr<const Region> region_of(Curve border) {
  if (border.empty()) throw Error{"the profile has no area"};
  return std::make_shared<const Region>(std::move(border));
}

Profile mapped(const Profile& profile, const Affine& map) {
  const auto map_curve = [&](const Curve& curve) {
    Curve result;
    for (const Segment& segment : curve) result.push_back(segment.transformed(map.matrix()));
    return without_ellipses(result);
  };
  Profile result{map_curve(profile.outline)};
  for (const Curve& hole : profile.voids) result.voids.push_back(map_curve(hole));
  return result;
}

}  // namespace

Solid::Solid(const Block& block)
    : Solid{primitive(block, {block.size.x, block.size.y, block.size.z}, "a block's lengths")} {}

Solid::Solid(const Sphere& sphere)
    : Solid{primitive(sphere, {sphere.radius}, "a sphere's radius")} {}

Solid::Solid(const Cylinder& cylinder)
    : Solid{primitive(cylinder, {cylinder.radius, cylinder.height},
                      "a cylinder's radius and height")} {}

Solid::Solid(const Cone& cone)
    : Solid{primitive(cone, {cone.radius, cone.height}, "a cone's radius and height")} {}

Solid::Solid(const Pyramid& pyramid)
    : Solid{primitive(pyramid, {pyramid.base.x, pyramid.base.y, pyramid.height},
                      "a pyramid's lengths and height")} {}

Solid Solid::extrusion(const Profile& profile, glm::dvec3 offset) {
  if (!is_finite(offset) ||
      !(std::abs(offset.z) > tolerance::zero_length * std::max(1.0, glm::length(offset)))) {
    throw Error{"an extrusion must leave the plane of its profile, by a finite depth"};
  }
  return SolidNode::make(Extrusion{region_of(area_of(profile).border), offset});
}

Solid Solid::revolution(const Profile& profile, glm::dvec2 axis_point, glm::dvec2 axis_direction,
                        double angle) {
  if (!(std::abs(angle) > zero_revolution)) throw Error{"a revolution's angle must not be zero"};
  if (!(glm::length(axis_direction) > 0)) throw Error{"a revolution's axis must not be zero"};
  const glm::dvec3 axis{glm::normalize(angle > 0 ? axis_direction : -axis_direction), 0};
  const glm::dvec3 origin{axis_point, 0};
  const glm::dvec3 outward{left_of(axis), 0};
  const double sweep =
      std::abs(angle) > full_turn - full_revolution_tolerance ? full_turn : std::abs(angle);
  const auto [ahead, behind] = meridian_areas(
      mapped(profile, Affine::into({origin, {outward, axis, {0, 0, 1}}})), sweep == full_turn);
  const auto turned = [&](const Curve& border, glm::dvec3 start) {
    return SolidNode::make(Revolution{region_of(border), sweep})
        .placed(Placement::from_axes(origin, axis, start));
  };
  if (behind.empty()) return turned(ahead, outward);
  return (ahead.empty() ? Solid{} : turned(ahead, outward)) | turned(behind, -outward);
}

Solid solid_of(std::span<const ShellBody> bodies) {
  std::vector<Solid> solids;
  for (const ShellBody& body : bodies) {
    solids.push_back(SolidNode::make(body.outer));
    for (const SharedShell& cavity : body.voids) {
      solids.back() = solids.back() - SolidNode::make(cavity);
    }
  }
  return Solid::union_of(solids);
}

Solid Solid::shell(Mesh mesh, std::vector<std::string>* remarks, double precision) {
  std::vector<std::string> found;
  Solid solid = solid_of(
      bodies_of(std::move(mesh),
                std::clamp(precision, tolerance::min_precision, tolerance::max_precision), found));
  std::ranges::move(describe_flaws(flaws_of(solid)), std::back_inserter(found));
  if (remarks != nullptr) remarks->insert(remarks->end(), found.begin(), found.end());
  return solid;
}

Solid Solid::half_space(glm::dvec3 point, glm::dvec3 normal) {
  return SolidNode::make(HalfSpace{}).placed(Placement::from_axis(point, normal));
}

Solid Solid::prism(const Profile& profile) {
  return SolidNode::make(Prism{region_of(area_of(profile).border)});
}

Solid Solid::union_of(std::span<const Solid> solids) {
  std::vector<Solid> operands;
  std::ranges::remove_copy_if(solids, std::back_inserter(operands), &Solid::empty);
  if (operands.size() <= 1) return operands.empty() ? Solid{} : operands[0];
  return SolidNode::make(Operation::unite, std::move(operands));
}

Solid Solid::placed(const Placement& placement) const { return transformed(placement.matrix()); }

Solid Solid::transformed(const glm::dmat4& affine) const {
  const Affine map{glm::dmat3{affine}, glm::dvec3{affine[3]}};
  constexpr double max_scaling = 1e9;
  const double scale = map.max_scale();
  if (!is_finite(map.origin) ||
      !(std::abs(glm::determinant(map.linear)) >
        singular_map_determinant * scale * scale * scale) ||
      !(scale > 1 / max_scaling && scale < max_scaling)) {
    throw Error{"a transformation must be finite and invertible, with a scale from 1e-9 to 1e9"};
  }
  if (empty() || affine == glm::dmat4{1}) return *this;
  return SolidNode::make(map, *this);
}

Solid Solid::styled(const Style& style) const {
  return empty() ? *this : SolidNode::make(style, *this);
}

bool Solid::bounded() const { return empty() || node_->bounded; }

Solid operator|(const Solid& a, const Solid& b) { return Solid::union_of(std::array{a, b}); }

Solid operator&(const Solid& a, const Solid& b) {
  return a.empty() || b.empty() ? Solid{} : SolidNode::make(Operation::intersect, {a, b});
}

Solid operator-(const Solid& a, const Solid& b) {
  return a.empty() || b.empty() ? a : SolidNode::make(Operation::subtract, {a, b});
}

}  // namespace ifcsdf
