ifcsdf_add_sources(range_map.cpp surfels.cpp simulation.cpp station_finder.cpp visibility.cpp
                   voxel_grid.cpp)
