ifcsdf_add_sources(buildings.cpp distant_files.cpp locate.cpp spaces.cpp)
