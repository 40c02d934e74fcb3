# What queries and booleans call. These are one unit, since inlining between them matters for speed.
ifcsdf_add_sources(
  bvh.cpp
  convex/closest_points.cpp
  convex/penetration.cpp
  convex/polytope.cpp
  curves/arc_fit.cpp
  curves/circle.cpp
  curves/operations.cpp
  curves/segment.cpp
  placement.cpp
  primitives/block.cpp
  primitives/cone.cpp
  primitives/cylinder.cpp
  primitives/pyramid.cpp
  primitives/sphere.cpp
  profiles/overlay.cpp
  profiles/profile.cpp
  profiles/region.cpp
  shape.cpp
  shells/convex_pieces.cpp
  shells/holes.cpp
  shells/mesh_topology.cpp
  shells/overlaps.cpp
  shells/shell.cpp
  shells/shell_bodies.cpp
  shells/single_cover.cpp
  surfaces/coaxial.cpp
  surfaces/face.cpp
  surfaces/face_set.cpp
  surfaces/partition.cpp
  surfaces/surface.cpp
  sweeps/extrusion.cpp
  sweeps/revolution.cpp
  sweeps/tube.cpp
  tessellation/ear_clipping.cpp
  weld.cpp)

# What only builds shapes, as a second unit.
set(modelling
  curves/centre_line.cpp
  curves/centre_line_path.cpp
  curves/bspline.cpp
  curves/cant.cpp
  curves/chords.cpp
  curves/fillets.cpp
  curves/intersection.cpp
  curves/offset.cpp
  curves/path.cpp
  curves/plane_curves.cpp
  profiles/standard_sections.cpp
  surfaces/parametric_surface.cpp
  surfaces/point_inversion.cpp
  sweeps/directrix_sweep.cpp
  sweeps/faceted_sweeps.cpp
  sweeps/loft.cpp
  sweeps/mitred_loft.cpp
  sweeps/section_matching.cpp
  tessellation/delaunay.cpp
  tessellation/parameter_loops.cpp
  tessellation/trimmed_surface.cpp)
ifcsdf_add_sources(${modelling})
set_source_files_properties(${modelling} TARGET_DIRECTORY ifcsdf
                            PROPERTIES UNITY_GROUP geometry_modelling)

# What makes curved breps exact, as a third.
set(breps
  breps/brep.cpp
  breps/brep_faces.cpp
  breps/edge_fit.cpp
  breps/face_region.cpp
  breps/hole_faces.cpp
  curves/curve_fit.cpp
  surfaces/curve_sweep.cpp
  surfaces/swept_surface.cpp)
ifcsdf_add_sources(${breps})
set_source_files_properties(${breps} TARGET_DIRECTORY ifcsdf PROPERTIES UNITY_GROUP geometry_breps)

# Alone, since Eigen is slow to compile.
target_sources(ifcsdf PRIVATE least_squares.cpp)
target_include_directories(ifcsdf SYSTEM PRIVATE ${EIGEN_INCLUDE_DIR})
