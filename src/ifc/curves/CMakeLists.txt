ifcsdf_add_sources(alignment.cpp cross_sections.cpp curve_segments.cpp curves.cpp directrix.cpp
                   ifc4x1_alignment.cpp linear_placement.cpp parametric_profiles.cpp
                   profiles.cpp splines.cpp surfaces.cpp)
