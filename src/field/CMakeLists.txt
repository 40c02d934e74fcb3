ifcsdf_add_sources(field.cpp part.cpp prism.cpp swept_disk.cpp texture_mapping.cpp)
