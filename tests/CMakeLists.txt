if(Catch2_VERSION VERSION_LESS 3)
  add_library(ifcsdf_test_main OBJECT support/main.cpp)
  target_compile_features(ifcsdf_test_main PRIVATE cxx_std_20)
  target_compile_options(ifcsdf_test_main PRIVATE -O0)
  target_link_libraries(ifcsdf_test_main PUBLIC Catch2::Catch2)
else()
  add_library(ifcsdf_test_main INTERFACE)
  target_link_libraries(ifcsdf_test_main INTERFACE Catch2::Catch2WithMain)
endif()

# One program for each folder. Its files compile as one unit, since Catch2 is slow to include.
function(ifcsdf_add_tests name)
  add_executable(test_${name} ${ARGN})
  ifcsdf_configure(test_${name})
  set_target_properties(test_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(test_${name} PRIVATE -O1)
  target_include_directories(test_${name} PRIVATE ${ifcsdf_SOURCE_DIR}/tests)
  target_compile_definitions(test_${name} PRIVATE IFCSDF_SOURCE_DIR="${ifcsdf_SOURCE_DIR}")
  target_link_libraries(test_${name} PRIVATE ifcsdf ifcsdf_test_main TBB::tbb hwy::hwy fmt::fmt)
  # Under TSan these would take minutes, and quicker tests run the same parallel code.
  if(CMAKE_CXX_FLAGS_RELEASE MATCHES "sanitize=thread")
    set(selection "~[slow]~[limits]")
  endif()
  add_test(NAME ${name} COMMAND test_${name} ${selection})
endfunction()

# A program's hostile files again, with 1 GiB of data and a minute of processor time.
function(ifcsdf_test_under_caps name)
  if(NOT "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_RELEASE}" MATCHES sanitize)  # Which needs more.
    add_test(NAME ${name}_under_caps
             COMMAND sh -c "ulimit -d 1048576 && ulimit -t 60 && exec \"$0\" '[limits]'"
                     $<TARGET_FILE:test_${name}>)
  endif()
endfunction()

foreach(layer base geometry solid scene render extract step ifc points scan align inspect report job
              cli fields)
  add_subdirectory(${layer})
endforeach()
