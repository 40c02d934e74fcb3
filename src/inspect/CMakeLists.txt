ifcsdf_add_sources(
  analysis.cpp coverage_grid.cpp distance_accumulator.cpp element_fitter.cpp explain.cpp
  geometry_signature.cpp inspector.cpp registration_check.cpp report.cpp report_serialisation.cpp
  report_state.cpp sparse_scan.cpp unmodelled.cpp)
