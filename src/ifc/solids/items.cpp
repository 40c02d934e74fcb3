#include "ifc/solids/items.h"

#include "ifc/axes.h"

namespace ifcsdf::ifc {
namespace {

Solid all_operands(Entity, ItemContext& context) { return Solid::union_of(context.operands); }

Solid representation_map(Entity map, ItemContext& context) {
  const Solid solid = Solid::union_of(context.operands);
  return solid.empty() ? solid : solid.placed(read_axes(map[0]));
}

Solid mapped_item(Entity item, ItemContext& context) {
  const Solid solid = Solid::union_of(context.operands);
  return solid.empty() ? solid
                       : solid.transformed(read_operator(item[1], item.document().units.length));
}

Solid no_volume(Entity item, ItemContext& context) {
  context.diagnostics.add(item, "it has no volume");
  return {};
}

Solid unsupported(Entity item, ItemContext&) { item.fail("this kind of item is not supported"); }

/// The first row whose class fits is taken, so a subtype stands before its supertype.
constexpr Builder builders[] = {
    {IfcRepresentation, all_operands, 3, 1},
    {IfcMappedItem, mapped_item, 0, 1},
    {IfcRepresentationMap, representation_map, 1, 1},
    {IfcBooleanResult, boolean_result, 1, 2},
    {IfcCsgSolid, all_operands, 0, 1},
    {IfcGeometricSet, all_operands, 0, 1},
    {IfcHalfSpaceSolid, half_space},
    {IfcBlock, block},
    {IfcSphere, sphere},
    {IfcRightCircularCylinder, cylinder},
    {IfcRightCircularCone, cone},
    {IfcRectangularPyramid, pyramid},
    {IfcBoundingBox, bounding_box},
    {IfcExtrudedAreaSolidTapered, tapered_extrusion},
    {IfcExtrudedAreaSolid, extruded_area},
    {IfcRevolvedAreaSolidTapered, tapered_revolution},
    {IfcRevolvedAreaSolid, revolved_area},
    {IfcDirectrixCurveSweptAreaSolid, curve_swept_area},
    {IfcSweptDiskSolid, swept_disk},
    {IfcManifoldSolidBrep, brep},
    {IfcShellBasedSurfaceModel, surface_model},
    {IfcFaceBasedSurfaceModel, surface_model},
    {IfcTriangulatedFaceSet, triangulated_face_set},
    {IfcPolygonalFaceSet, polygonal_face_set},
    {IfcConnectedFaceSet, surface_model},
    {IfcFace, surface_model},
    {IfcCurveBoundedPlane, bounded_plane},
    {IfcSurfaceOfLinearExtrusion, extruded_curve},
    {IfcSurfaceOfRevolution, whole_surface},
    {IfcBSplineSurface, whole_surface},
    {IfcSectionedSolidHorizontal, sectioned_solid},
    {IfcSectionedSurface, sectioned_surface},
    {IfcSectionedSpine, sectioned_spine},
    {IfcCurve, curve_tube},
    {IfcPoint, no_volume},
    {IfcPlacement, no_volume},
    {IfcTextLiteral, no_volume},
    {IfcAnnotationFillArea, no_volume},
    {IfcLightSource, no_volume},
    {IfcStyledItem, no_volume},
};

}  // namespace

Builder builder_for(Entity entity) {
  const Class type = entity.type();
  for (const Builder& builder : builders) {
    if (is_a(type, builder.type)) return builder;
  }
  return {type, unsupported};
}

}  // namespace ifcsdf::ifc
