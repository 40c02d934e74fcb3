ifcsdf_add_sources(breps.cpp csg.cpp curve_sweeps.cpp face_sets.cpp face_styles.cpp item_cache.cpp items.cpp
                   sectioned_solid.cpp sheets.cpp shell_flaws.cpp sweeps.cpp tapered_sweeps.cpp)
ifcsdf_add_sources(curved_breps.cpp)
