ifcsdf_add_sources(align.cpp diagnosis.cpp pose_fit.cpp pose_search.cpp pose_voting.cpp solver.cpp
                   surfel_sample.cpp)
