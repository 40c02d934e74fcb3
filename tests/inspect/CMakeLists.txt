ifcsdf_add_tests(inspect inspection_test.cpp report_test.cpp)
