ifcsdf_add_sources(grid.cpp)
