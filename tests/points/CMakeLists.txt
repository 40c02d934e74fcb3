ifcsdf_add_tests(points binary_test.cpp output_file_test.cpp text_test.cpp)
