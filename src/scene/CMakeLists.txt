set(kernels points/point_kernels.cpp rays/ray_kernels.cpp)
target_sources(ifcsdf PRIVATE ${kernels})
ifcsdf_add_sources(
  index/flat_bvh.cpp
  index/part_library.cpp
  index/scene_index.cpp
  points/batch.cpp
  points/morton_bins.cpp
  points/morton_curve.cpp
  points/point_queries.cpp
  points/tiles.cpp
  rays/ray_queries.cpp
  rays/surface_interaction.cpp
  scene.cpp)

set_source_files_properties(${kernels} TARGET_DIRECTORY ifcsdf PROPERTIES
  COMPILE_OPTIONS "-ffp-contract=fast;-Wno-psabi")
