ifcsdf_add_sources(range_map.cpp scan_patches.cpp station_finder.cpp voxel_grid.cpp)

target_sources(ifcsdf PRIVATE least_squares.cpp)
target_include_directories(ifcsdf SYSTEM PRIVATE ${EIGEN_INCLUDE_DIR})
