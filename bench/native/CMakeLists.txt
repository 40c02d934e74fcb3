set(IFCSDF_BENCH_EMBREE_PREFIX "" CACHE PATH "Where to look for an Embree besides the system's")

function(ifcsdf_add_bench_module name)
  add_library(${name} MODULE ${ARGN})
  ifcsdf_configure(${name})
  target_link_libraries(${name} PRIVATE glm::glm TBB::tbb)
  set_target_properties(${name} PROPERTIES CXX_VISIBILITY_PRESET default
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

ifcsdf_add_bench_module(ifcsdf_bench ours.cpp)
target_link_libraries(ifcsdf_bench PRIVATE ifcsdf)

# A module for each major version that is installed. Their CMake packages cannot both be loaded.
foreach(major 3 4)
  find_library(embree${major}_library embree${major} HINTS ${IFCSDF_BENCH_EMBREE_PREFIX}/lib)
  find_path(embree${major}_include embree${major}/rtcore.h HINTS ${IFCSDF_BENCH_EMBREE_PREFIX}/include)
  if(embree${major}_library AND embree${major}_include)
    set(module embree${major}_bench)
    ifcsdf_add_bench_module(${module} embree.cpp)
    target_include_directories(${module} SYSTEM PRIVATE ${embree${major}_include})
    target_link_libraries(${module} PRIVATE ${embree${major}_library})
    target_compile_definitions(${module} PRIVATE EMBREE_MAJOR=${major})
    # The peer's callback gets all that this machine has.
    target_compile_options(${module} PRIVATE -O3 -march=native)
    add_dependencies(ifcsdf_bench ${module})
  endif()
endforeach()
if(NOT module)
  message(FATAL_ERROR "The benchmark needs Embree 3 or 4")
endif()
