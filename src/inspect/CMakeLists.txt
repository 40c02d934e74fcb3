ifcsdf_add_sources(
  account.cpp account_search.cpp analysis.cpp competition.cpp coverage_grid.cpp defects.cpp
  distance_accumulator.cpp earlier_report.cpp explain.cpp geometry_signature.cpp measurement.cpp registration.cpp report.cpp
  report_json.cpp report_serialisation.cpp report_state.cpp unmodelled.cpp verdict.cpp)
