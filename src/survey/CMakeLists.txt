ifcsdf_add_sources(coverage_grid.cpp distance_accumulator.cpp file_job.cpp frame.cpp grid.cpp
                   heat_map.cpp page.cpp point_file.cpp report.cpp report_serialisation.cpp
                   report_state.cpp scan.cpp)
add_subdirectory(alignment)
add_subdirectory(patches)
add_subdirectory(inspection)

# Slow to compile and never hot.
target_sources(ifcsdf PRIVATE json.cpp)
target_include_directories(ifcsdf SYSTEM PRIVATE ${JSON_INCLUDE_DIR})
set_source_files_properties(json.cpp TARGET_DIRECTORY ifcsdf PROPERTIES COMPILE_OPTIONS -O0)

# The report's page goes into the library as a string.
file(READ page.html page)
file(CONFIGURE OUTPUT page.html.inc CONTENT "R\"html(@page@)html\"\n" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page.html)
target_include_directories(ifcsdf PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
