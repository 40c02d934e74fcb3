target_sources(ifcsdf PRIVATE image.cpp length_units.cpp png.cpp)
ifcsdf_add_sources(assert.cpp deflate.cpp mapped_file.cpp output_file.cpp text.cpp unicode.cpp words.cpp)
target_include_directories(ifcsdf SYSTEM PRIVATE ${STB_INCLUDE_DIR})
target_link_libraries(ifcsdf PRIVATE ZLIB::ZLIB)
