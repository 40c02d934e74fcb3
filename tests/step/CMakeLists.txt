ifcsdf_add_tests(step compression_test.cpp file_test.cpp text_test.cpp value_test.cpp)
