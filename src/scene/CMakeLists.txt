set(kernels points/point_kernels.cpp rays/ray_kernels.cpp)
target_sources(ifcsdf PRIVATE ${kernels})
ifcsdf_add_sources(
  element_queries.cpp
  index/derived_index.cpp
  index/flat_bvh.cpp
  index/instance_grid.cpp
  index/part_library.cpp
  index/scene_index.cpp
  index/slabs.cpp
  motion.cpp
  packet_queries.cpp
  points/batch.cpp
  points/morton_bins.cpp
  points/morton_curve.cpp
  points/point_queries.cpp
  points/tiles.cpp
  rays/ray_queries.cpp
  rays/surface_interaction.cpp
  scene.cpp)

# The searches between solids, as a second unit.
set(pairs
  pairs/clash_kind.cpp
  pairs/congruent_pairs.cpp
  pairs/crossing_facets.cpp
  pairs/depth_bound.cpp
  pairs/duplicates.cpp
  pairs/erosion.cpp
  pairs/facet_pairs.cpp
  pairs/field_sample.cpp
  pairs/gap.cpp
  pairs/interpenetration.cpp
  pairs/overlap.cpp
  pairs/pair_queries.cpp
  pairs/part_pair.cpp
  pairs/relations.cpp
  pairs/separation.cpp)
ifcsdf_add_sources(${pairs})
set_source_files_properties(${pairs} TARGET_DIRECTORY ifcsdf PROPERTIES UNITY_GROUP scene_pairs)

# The exposed surface of a fused scene, as a third.
set(union
  union/alongside.cpp
  union/cover.cpp
  union/exposure.cpp
  union/neighbours.cpp
  union/own_gaps.cpp)
ifcsdf_add_sources(${union})
set_source_files_properties(${union} TARGET_DIRECTORY ifcsdf PROPERTIES UNITY_GROUP scene_union)

set_source_files_properties(${kernels} TARGET_DIRECTORY ifcsdf PROPERTIES
  COMPILE_OPTIONS "-ffp-contract=fast;-Wno-psabi")
