find_package(embree 3 QUIET)
if(NOT embree_FOUND)
  find_package(embree 4 REQUIRED)
endif()

add_library(ifcsdf_bench MODULE embree.cpp ours.cpp)
ifcsdf_configure(ifcsdf_bench)
target_link_libraries(ifcsdf_bench PRIVATE ifcsdf embree TBB::tbb)
set_target_properties(ifcsdf_bench PROPERTIES CXX_VISIBILITY_PRESET default
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The peer's callback gets all that this machine has.
set_source_files_properties(embree.cpp PROPERTIES COMPILE_OPTIONS "-O3;-march=native")
