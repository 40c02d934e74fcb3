ifcsdf_add_tests(ifc centre_lines_test.cpp sections_test.cpp booleans_test.cpp breps_test.cpp
                 contradictions_test.cpp curves_test.cpp elements_test.cpp files.cpp limits_test.cpp
                 placements_test.cpp profiles_test.cpp saving_test.cpp several_models_test.cpp
                 sketch.cpp flawed_solids_test.cpp styles_test.cpp sweeps_test.cpp units_test.cpp
                 filters_test.cpp places_test.cpp)
target_include_directories(test_ifc SYSTEM PRIVATE ${ZIP_INCLUDE_DIR})
target_link_libraries(test_ifc PRIVATE ${ZIP_LIBRARY} ZLIB::ZLIB)
ifcsdf_test_under_caps(ifc)

# Compiled apart, since its short names would shadow those of the other files.
target_sources(test_ifc PRIVATE curved_breps_test.cpp)
set_source_files_properties(curved_breps_test.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
