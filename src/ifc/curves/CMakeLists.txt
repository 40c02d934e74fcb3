ifcsdf_add_sources(centre_line.cpp cross_sections.cpp curve_segments.cpp curves.cpp directrix.cpp
                   ifc4x1_centre_line.cpp linear_placement.cpp parametric_profiles.cpp
                   profiles.cpp splines.cpp surfaces.cpp)
ifcsdf_add_sources(edges.cpp)
