ifcsdf_add_sources(archive.cpp complex_instance.cpp deflate64.cpp file.cpp gzip.cpp scanner.cpp
                   source.cpp text.cpp value.cpp)
target_include_directories(ifcsdf SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR} ${ZIP_INCLUDE_DIR})
target_link_libraries(ifcsdf PRIVATE ${ZIP_LIBRARY} Iconv::Iconv)
