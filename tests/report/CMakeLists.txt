ifcsdf_add_tests(report report_format_test.cpp)
