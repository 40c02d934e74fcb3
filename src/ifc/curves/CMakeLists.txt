ifcsdf_add_sources(alignment.cpp curve_segments.cpp curves.cpp directrix.cpp parametric_profiles.cpp
                   profiles.cpp splines.cpp surfaces.cpp)
ifcsdf_add_sources(edges.cpp)
