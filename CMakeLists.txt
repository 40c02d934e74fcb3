cmake_minimum_required(VERSION 3.22)
project(ifcsdf VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Exact distances, rays and pictures of IFC building models")

option(IFCSDF_ASSERTIONS "Check preconditions and invariants at run time" OFF)
option(IFCSDF_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(IFCSDF_BUILD_BENCH "Build the benchmark, which needs Embree" OFF)
option(IFCSDF_BUILD_FUZZERS "Build the fuzzers, which need Clang" OFF)
option(IFCSDF_BUILD_PYTHON "Build the Python package" OFF)
option(IFCSDF_FETCH "Fetch the dependencies that are not installed" ON)
option(IFCSDF_INSTALL "Make install and package targets" ${PROJECT_IS_TOP_LEVEL})
option(IFCSDF_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

include(cmake/Dependencies.cmake)

# What every target of this project is compiled with.
function(ifcsdf_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${ifcsdf_SOURCE_DIR}/src)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -fno-math-errno
                         -fmacro-prefix-map=${ifcsdf_SOURCE_DIR}/=
                         $<$<BOOL:${IFCSDF_WERROR}>:-Werror>)
  target_compile_definitions(${target} PRIVATE $<$<BOOL:${IFCSDF_ASSERTIONS}>:IFCSDF_ASSERTIONS>)
  # Vectors of no fixed size cannot be members, and the other sets left out add nothing for doubles.
  # The bit after HWY_NEON is NEON without AES, the baseline of AArch64. Highway 1.0.3 has no name
  # for it.
  set(targets "HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|(HWY_NEON*2)|HWY_EMU128|HWY_SCALAR")
  target_compile_definitions(${target} PRIVATE "HWY_DISABLED_TARGETS=~(${targets})")
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
    # Every such processor has NEON, so there is nothing to choose at run time. The second macro
    # keeps Highway 1.0.3 from compiling for AES, which would forbid inlining into plain code.
    target_compile_definitions(${target} PRIVATE HWY_COMPILE_ONLY_STATIC TOOLCHAIN_MISS_SYS_AUXV_H)
  endif()
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_EXTENSIONS OFF
                        CXX_VISIBILITY_PRESET hidden)
endfunction()

add_library(ifcsdf STATIC)
add_library(ifcsdf::ifcsdf ALIAS ifcsdf)
ifcsdf_configure(ifcsdf)
target_include_directories(ifcsdf PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(ifcsdf PUBLIC glm::glm PRIVATE TBB::tbb hwy::hwy fmt::fmt)
set_target_properties(ifcsdf PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

# Adds a folder's files to the library as one unit, which reads their headers only once.
function(ifcsdf_add_sources)
  target_sources(ifcsdf PRIVATE ${ARGN})
  file(RELATIVE_PATH folder ${ifcsdf_SOURCE_DIR}/src ${CMAKE_CURRENT_SOURCE_DIR})
  string(REPLACE "/" "_" folder ${folder})
  set_source_files_properties(${ARGN} TARGET_DIRECTORY ifcsdf PROPERTIES UNITY_GROUP ${folder})
endfunction()

foreach(layer base geometry solid field scene render extract step ifc points scan align inspect
              report job cli)
  add_subdirectory(src/${layer})
endforeach()

if(IFCSDF_BUILD_PYTHON)
  add_subdirectory(src/python)
endif()

if(IFCSDF_BUILD_BENCH)
  add_subdirectory(bench/native)
endif()

if(IFCSDF_BUILD_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()

if(IFCSDF_INSTALL)
  include(cmake/Install.cmake)
endif()

if(IFCSDF_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
