ifcsdf_add_tests(survey align_test.cpp file_job_test.cpp grid_test.cpp inspection_test.cpp
                 point_file_test.cpp report_test.cpp scan_test.cpp)
