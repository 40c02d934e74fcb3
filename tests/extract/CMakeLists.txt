ifcsdf_add_tests(extract grid_test.cpp)
