target_sources(ifcsdf PRIVATE image.cpp mapped_file.cpp output_file.cpp)
target_include_directories(ifcsdf SYSTEM PRIVATE ${STB_INCLUDE_DIR})
