ifcsdf_add_sources(coverage_grid.cpp distance_accumulator.cpp file_job.cpp frame.cpp grid.cpp
                   point_file.cpp report.cpp report_serialisation.cpp
                   report_state.cpp rooms.cpp scan.cpp)

# Makes NAME.inc, which is the file as a string.
function(ifcsdf_embed name)
  file(READ ${name} text)
  file(CONFIGURE OUTPUT ${name}.inc CONTENT "R\"html(@text@)html\"\n" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${name})
endfunction()

add_subdirectory(alignment)
add_subdirectory(patches)
add_subdirectory(inspection)
add_subdirectory(page)
add_subdirectory(clashes)

# Slow to compile and never hot.
target_sources(ifcsdf PRIVATE json.cpp)
target_include_directories(ifcsdf SYSTEM PRIVATE ${JSON_INCLUDE_DIR})
set_source_files_properties(json.cpp TARGET_DIRECTORY ifcsdf PROPERTIES COMPILE_OPTIONS -O0)

# For the page's HTML, which is made into strings there.
target_include_directories(ifcsdf PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
