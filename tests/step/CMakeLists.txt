ifcsdf_add_tests(step file_test.cpp text_test.cpp value_test.cpp)
