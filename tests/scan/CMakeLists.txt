ifcsdf_add_tests(scan simulation_test.cpp)
