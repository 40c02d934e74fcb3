ifcsdf_add_sources(curved_faces.cpp loft.cpp surfaces.cpp triangulation.cpp unrolling.cpp)
