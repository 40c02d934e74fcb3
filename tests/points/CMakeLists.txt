ifcsdf_add_tests(points binary_test.cpp text_test.cpp)
ifcsdf_test_under_caps(points)
