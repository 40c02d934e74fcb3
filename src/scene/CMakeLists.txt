target_sources(ifcsdf PRIVATE kernels.cpp)
ifcsdf_add_sources(
  index/flat_bvh.cpp
  index/scene_index.cpp
  points/batch.cpp
  points/morton_bins.cpp
  points/morton_curve.cpp
  points/point_queries.cpp
  points/tiles.cpp
  rays/ray_queries.cpp
  rays/surface_interaction.cpp
  scene.cpp)

# Vectors of no fixed size cannot be members, and the other targets left out add nothing for doubles.
set_source_files_properties(kernels.cpp TARGET_DIRECTORY ifcsdf PROPERTIES
  COMPILE_OPTIONS "-ffp-contract=fast;-Wno-psabi"
  COMPILE_DEFINITIONS "HWY_DISABLED_TARGETS=~(HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|HWY_EMU128|HWY_SCALAR)")
