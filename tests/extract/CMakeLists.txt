ifcsdf_add_tests(extract grid_test.cpp level_set_test.cpp map_test.cpp section_test.cpp)
