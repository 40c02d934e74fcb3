ifcsdf_add_sources(bodies.cpp georeference.cpp grids.cpp map_conversion.cpp model.cpp placements.cpp products.cpp
                   relationships.cpp selection.cpp)
