ifcsdf_add_sources(align.cpp pose_fit.cpp pose_refinement.cpp pose_search.cpp pose_voting.cpp
                   surfel_sample.cpp)
