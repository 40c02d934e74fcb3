ifcsdf_add_sources(align.cpp alignment.cpp pose_fit.cpp pose_refinement.cpp pose_voting.cpp
                   surfels.cpp)
