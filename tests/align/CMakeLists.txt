ifcsdf_add_tests(align align_test.cpp)
