ifcsdf_add_tests(job file_job_test.cpp point_file_test.cpp)
