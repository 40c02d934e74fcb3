ifcsdf_add_sources(alignment.cpp chords.cpp curve_segments.cpp curves.cpp directrix.cpp outlines.cpp
                   parametric_profiles.cpp path.cpp profiles.cpp splines.cpp)
