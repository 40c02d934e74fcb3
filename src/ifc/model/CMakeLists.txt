ifcsdf_add_sources(
  bodies.cpp
  connections.cpp federation.cpp georeference.cpp grids.cpp left_out.cpp linear_placements.cpp load.cpp
  map_conversion.cpp model_file.cpp placements.cpp products.cpp projects.cpp provenances.cpp
  selection.cpp storey_names.cpp storeys.cpp)
