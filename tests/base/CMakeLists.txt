ifcsdf_add_tests(base image_test.cpp output_file_test.cpp rounds_test.cpp text_test.cpp)
