ifcsdf_add_tests(ifc alignments_test.cpp sections_test.cpp
                 booleans_test.cpp breps_test.cpp curves_test.cpp elements_test.cpp files.cpp
                 limits_test.cpp placements_test.cpp profiles_test.cpp saving_test.cpp several_models_test.cpp sketch.cpp
                 styles_test.cpp sweeps_test.cpp units_test.cpp)
target_include_directories(test_ifc SYSTEM PRIVATE ${ZIP_INCLUDE_DIR})
target_link_libraries(test_ifc PRIVATE ${ZIP_LIBRARY} ZLIB::ZLIB)
ifcsdf_test_under_caps(ifc)
