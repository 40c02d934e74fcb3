target_sources(ifcsdf PRIVATE kernels.cpp)
ifcsdf_add_sources(
  block_plan.cpp
  flat_index.cpp
  index.cpp
  morton_curve.cpp
  point_queries.cpp
  ray_queries.cpp
  scene.cpp
  spot.cpp
  tile_cutter.cpp
  tiling.cpp)

# Vectors of no fixed size cannot be members, and the other targets left out add nothing for doubles.
set_source_files_properties(kernels.cpp TARGET_DIRECTORY ifcsdf PROPERTIES
  COMPILE_OPTIONS "-ffp-contract=fast;-Wno-psabi"
  COMPILE_DEFINITIONS "HWY_DISABLED_TARGETS=~(HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|HWY_EMU128|HWY_SCALAR)")
