ifcsdf_add_tests(survey file_job_test.cpp grid_test.cpp point_file_test.cpp report_test.cpp
                 scan_test.cpp)
