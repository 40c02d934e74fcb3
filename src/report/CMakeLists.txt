ifcsdf_add_sources(
  bcf.cpp framing.cpp markup.cpp plan.cpp prose.cpp zip_archive.cpp
  elements/quantities.cpp elements/table.cpp
  inspection/sections.cpp inspection/face_map.cpp inspection/heat_map.cpp inspection/page.cpp
  inspection/report_format.cpp inspection/topics.cpp inspection/wording.cpp)

# The reports of clashes, as a second unit.
set(clashes
  clashes/clash_changes.cpp clashes/clash_format.cpp clashes/clash_groups.cpp
  clashes/clash_matrix.cpp clashes/clash_page.cpp clashes/clash_picture.cpp
  clashes/clash_review.cpp clashes/clash_storeys.cpp clashes/clash_topics.cpp
  clashes/clash_wording.cpp clashes/earlier_clashes.cpp)
ifcsdf_add_sources(${clashes})
set_source_files_properties(${clashes} TARGET_DIRECTORY ifcsdf PROPERTIES UNITY_GROUP report_clashes)

# Slow to compile and never hot.
target_sources(ifcsdf PRIVATE json.cpp)
target_include_directories(ifcsdf SYSTEM PRIVATE ${JSON_INCLUDE_DIR})
set_source_files_properties(json.cpp TARGET_DIRECTORY ifcsdf PROPERTIES COMPILE_OPTIONS -O0)

# Each page becomes NAME.inc, which is the file as a string.
foreach(name frame.html clashes/clash_page.html inspection/page.html)
  file(READ ${name} text)
  file(CONFIGURE OUTPUT ${name}.inc CONTENT "R\"html(@text@)html\"\n" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${name})
endforeach()
target_include_directories(ifcsdf PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
