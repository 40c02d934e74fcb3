#include "ifc/model/bodies.h"

#include <algorithm>

#include "base/text.h"

namespace ifcsdf::ifc {
namespace {

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](auto each) { return equal_ignoring_case(word, each); });
}

bool is_curve_type(std::string_view type) {
  return is_one_of(type,
                   {"Curve", "Curve2D", "Curve3D", "GeometricCurveSet", "Annotation2D", "Segment"});
}

bool is_for_drawings(Entity representation) {
  const std::optional<Entity> context = representation[0].find();
  if (!context) return false;
  if (is_one_of((*context)[1].text(), {"Plan"})) return true;
  return context->is(IfcGeometricRepresentationSubContext) &&
         is_one_of((*context)[8].value().enumeration(),
                   {"PLAN_VIEW", "REFLECTED_PLAN_VIEW", "SECTION_VIEW", "ELEVATION_VIEW"});
}

/// A representation with no identifier has that of its context.
std::string identifier_of(Entity representation) {
  std::string identifier = representation[1].text();
  const std::optional<Entity> context = representation[0].find();
  if (identifier.empty() && context && context->is(IfcGeometricRepresentationSubContext)) {
    return (*context)[0].text();
  }
  return identifier;
}

bool names_another_purpose(std::string_view identifier) {
  return is_one_of(identifier, {"Annotation", "Axis", "Boundary", "Box", "BoundingBox", "Clearance",
                                "CoG", "FootPrint", "Lighting", "LightSource", "Plan", "Profile",
                                "Reference", "Surface", "SurveyPoints", "WalkingLine"});
}

}  // namespace

Representations read_representations(Entity product, Diagnostics& diagnostics) {
  Representations found;
  std::vector<Entity> unnamed;
  if (!product[6]) return found;
  diagnostics.attempt([&] {
    for (const Attribute item : product[6].entity(IfcProductRepresentation)[2]) {
      diagnostics.attempt([&] {
        const Entity representation = item.entity(IfcRepresentation);
        if (!representation.is(IfcShapeRepresentation)) return;
        const std::string identifier = identifier_of(representation);
        const std::string type = representation[2].text();
        if (is_one_of(identifier, {"Body"})) {
          if (!is_for_drawings(representation)) return found.body.push_back(representation);
          if (!is_curve_type(type)) unnamed.push_back(representation);
        } else if (is_one_of(identifier, {"Body-FallBack", "Facetation"})) {
          found.fallback.push_back(representation);
        } else if (is_curve_type(type) ||
                   is_one_of(identifier, {"Axis", "FootPrint", "Annotation", "Plan"})) {
          found.curves.push_back(representation);
        } else if (!names_another_purpose(identifier) && !is_one_of(type, {"BoundingBox"}) &&
                   !is_for_drawings(representation)) {
          unnamed.push_back(representation);
        }
      });
    }
  });
  if (found.body.empty()) std::swap(found.body, found.fallback);
  if (found.body.empty() && !unnamed.empty()) found.body = {unnamed[0]};
  return found;
}

}  // namespace ifcsdf::ifc
