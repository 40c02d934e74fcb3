ifcsdf_add_sources(analysis.cpp element_fitter.cpp explain.cpp inspector.cpp registration_check.cpp
                   sparse_scan.cpp unmodelled.cpp visibility.cpp)
