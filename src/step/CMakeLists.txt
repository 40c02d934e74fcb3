ifcsdf_add_sources(archive.cpp complex_instance.cpp deflate64.cpp file.cpp gzip.cpp scanner.cpp
                   source.cpp text.cpp value.cpp)
target_include_directories(ifcsdf SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR} ${ZIP_INCLUDE_DIR})
target_link_libraries(ifcsdf PRIVATE ${ZIP_LIBRARY} Iconv::Iconv)
if(Iconv_IS_BUILT_IN)
  # Or the header of a GNU libiconv beside another dependency would rename the C library's functions.
  target_compile_definitions(ifcsdf PRIVATE LIBICONV_PLUG)
endif()
