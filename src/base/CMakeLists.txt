target_sources(ifcsdf PRIVATE image.cpp)
ifcsdf_add_sources(mapped_file.cpp output_file.cpp text.cpp unicode.cpp)
target_include_directories(ifcsdf SYSTEM PRIVATE ${STB_INCLUDE_DIR})
