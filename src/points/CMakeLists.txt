ifcsdf_add_sources(blocks.cpp cells.cpp chunk.cpp column_names.cpp fields.cpp
                   input.cpp las_copy_writer.cpp las_fields.cpp las_header.cpp las_labels.cpp
                   las_reader.cpp las_writer.cpp npy_header.cpp npy_reader.cpp npy_writer.cpp
                   number.cpp numerals.cpp ply_header.cpp ply_reader.cpp ply_writer.cpp reader.cpp
                   text_decoder.cpp text_dialect.cpp text_reader.cpp text_writer.cpp
                   writer.cpp)
target_include_directories(ifcsdf SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
