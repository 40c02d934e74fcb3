ifcsdf_add_sources(buildings.cpp locate.cpp spaces.cpp)
