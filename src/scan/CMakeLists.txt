ifcsdf_add_sources(range_map.cpp simulation.cpp station_finder.cpp surfels.cpp visibility.cpp
  voxel_grid.cpp)
