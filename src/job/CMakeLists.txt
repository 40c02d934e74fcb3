ifcsdf_add_sources(align_file.cpp file_job.cpp frame.cpp point_file.cpp)
