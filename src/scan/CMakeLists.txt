ifcsdf_add_sources(open_sides.cpp segments.cpp simulation.cpp surfel_rays.cpp surfels.cpp visibility.cpp
                   voxel_grid.cpp)
