ifcsdf_add_sources(analysis.cpp element_fitter.cpp explain.cpp inspector.cpp sparse_scan.cpp
                   unmodelled.cpp visibility.cpp)
