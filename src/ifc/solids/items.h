#pragma once

#include "ifc/context.h"

/// The builders of representation items. Each throws Error if its item is broken.
namespace ifcsdf::ifc {

struct Builder {
  Class type;
  Solid (*build)(Entity, Context&);
  int first_operand = 0;  ///< Which attributes refer to further shapes.
  int operand_count = 0;
};

/// For any entity. That of an unsupported one throws.
[[nodiscard]] Builder builder_for(Entity entity);

// csg.cpp
Solid block(Entity item, Context& context);
Solid sphere(Entity item, Context& context);
Solid cylinder(Entity item, Context& context);
Solid cone(Entity item, Context& context);
Solid pyramid(Entity item, Context& context);
Solid bounding_box(Entity item, Context& context);
Solid half_space(Entity item, Context& context);
Solid boolean_result(Entity item, Context& context);

// sweeps.cpp
Solid extruded_area(Entity item, Context& context);
Solid revolved_area(Entity item, Context& context);
Solid swept_disk(Entity item, Context& context);
Solid curve_tube(Entity item, Context& context);

// tapered_sweeps.cpp
Solid tapered_extrusion(Entity item, Context& context);
Solid tapered_revolution(Entity item, Context& context);

// curve_sweeps.cpp
Solid curve_swept_area(Entity item, Context& context);

// sectioned_solid.cpp
Solid sectioned_solid(Entity item, Context& context);

// sheets.cpp
Solid bounded_plane(Entity item, Context& context);
Solid extruded_curve(Entity item, Context& context);
Solid whole_surface(Entity item, Context& context);

// face_sets.cpp
Solid triangulated_face_set(Entity item, Context& context);
Solid polygonal_face_set(Entity item, Context& context);

// breps.cpp
Solid brep(Entity item, Context& context);
Solid surface_model(Entity item, Context& context);

}  // namespace ifcsdf::ifc
