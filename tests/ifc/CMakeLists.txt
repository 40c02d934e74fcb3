ifcsdf_add_tests(ifc booleans_test.cpp breps_test.cpp curves_test.cpp elements_test.cpp files.cpp
                 limits_test.cpp placements_test.cpp profiles_test.cpp saving_test.cpp sketch.cpp
                 styles_test.cpp sweeps_test.cpp triangulation_test.cpp units_test.cpp)
target_include_directories(test_ifc SYSTEM PRIVATE ${ZIP_INCLUDE_DIR})
target_link_libraries(test_ifc PRIVATE ${ZIP_LIBRARY})

# Hostile files again, with 1 GiB of data and a minute of processor time. Sanitizers need more.
if(NOT "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_RELEASE}" MATCHES sanitize)
  add_test(NAME ifc_under_caps
           COMMAND sh -c "ulimit -d 1048576 && ulimit -t 60 && exec \"$0\" '[limits]'"
                   $<TARGET_FILE:test_ifc>)
endif()
