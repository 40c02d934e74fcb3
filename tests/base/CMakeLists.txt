ifcsdf_add_tests(base output_file_test.cpp text_test.cpp)
