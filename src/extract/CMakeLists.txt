ifcsdf_add_sources(
  grid.cpp grid_files.cpp memory_limit.cpp occupancy_map.cpp
  mesh/decimation.cpp mesh/dual_contouring.cpp mesh/finishing.cpp mesh/hermite_data.cpp
  mesh/level_set.cpp mesh/mesh_files.cpp mesh/mesh_piece.cpp mesh/sign_lattice.cpp
  section/chains.cpp section/section.cpp section/section_files.cpp)
