ifcsdf_add_sources(breps.cpp csg.cpp curve_sweeps.cpp face_sets.cpp items.cpp
                   sectioned_solid.cpp shapes.cpp sheets.cpp sweeps.cpp tapered_sweeps.cpp)
