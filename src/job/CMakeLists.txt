ifcsdf_add_sources(file_job.cpp frame.cpp point_file.cpp)
