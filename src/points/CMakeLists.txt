ifcsdf_add_sources(
  blocks.cpp chunk.cpp column_names.cpp element_table.cpp fields.cpp file_sink.cpp formats.cpp
  input.cpp pipeline.cpp reader.cpp record_packer.cpp same_file.cpp scalar.cpp writer.cpp
  las/copy_writer.cpp las/fields.cpp las/header.cpp las/intensity.cpp las/labels.cpp
  las/reader.cpp las/units.cpp las/wkt.cpp las/writer.cpp
  npy/header.cpp npy/reader.cpp npy/writer.cpp
  pcd/header.cpp pcd/lzf.cpp pcd/reader.cpp
  ply/header.cpp ply/reader.cpp ply/writer.cpp
  ptx/reader.cpp
  text/colouring_file.cpp text/csv.cpp text/decoder.cpp text/dialect.cpp text/lines.cpp
  text/numbers.cpp text/reader.cpp text/transform_file.cpp text/value_table.cpp text/writer.cpp)
target_include_directories(ifcsdf SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
