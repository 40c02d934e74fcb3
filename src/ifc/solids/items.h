// The builders of representation items, which are the pieces of a body. Each throws Error if its
// item is broken. The table in items.cpp says which class has which.
#pragma once

#include "ifc/context.h"

namespace ifcsdf::ifc {

struct Builder {
  Class type;
  Solid (*build)(Entity, ItemContext&);
  int first_operand = 0;  ///< Which attributes refer to further items.
  int operand_count = 0;
};

/// For any entity. That of an unsupported one throws.
[[nodiscard]] Builder builder_for(Entity entity);

// csg.cpp
Solid block(Entity item, ItemContext& context);
Solid sphere(Entity item, ItemContext& context);
Solid cylinder(Entity item, ItemContext& context);
Solid cone(Entity item, ItemContext& context);
Solid pyramid(Entity item, ItemContext& context);
Solid bounding_box(Entity item, ItemContext& context);
Solid half_space(Entity item, ItemContext& context);
Solid boolean_result(Entity item, ItemContext& context);

// sweeps.cpp
Solid extruded_area(Entity item, ItemContext& context);
Solid revolved_area(Entity item, ItemContext& context);
Solid swept_disk(Entity item, ItemContext& context);
Solid curve_tube(Entity item, ItemContext& context);

// tapered_sweeps.cpp
Solid tapered_extrusion(Entity item, ItemContext& context);
Solid tapered_revolution(Entity item, ItemContext& context);

// curve_sweeps.cpp
Solid curve_swept_area(Entity item, ItemContext& context);

// sectioned_solid.cpp
Solid sectioned_solid(Entity item, ItemContext& context);
Solid sectioned_surface(Entity item, ItemContext& context);
Solid sectioned_spine(Entity item, ItemContext& context);

// sheets.cpp
Solid bounded_plane(Entity item, ItemContext& context);
Solid extruded_curve(Entity item, ItemContext& context);
Solid whole_surface(Entity item, ItemContext& context);

// face_sets.cpp
Solid triangulated_face_set(Entity item, ItemContext& context);
Solid polygonal_face_set(Entity item, ItemContext& context);

// breps.cpp
Solid brep(Entity item, ItemContext& context);
Solid surface_model(Entity item, ItemContext& context);

}  // namespace ifcsdf::ifc
