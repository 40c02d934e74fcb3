ifcsdf_add_tests(scan simulation_test.cpp station_finder_test.cpp)
