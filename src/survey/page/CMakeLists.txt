ifcsdf_add_sources(bcf.cpp close_up.cpp face_map.cpp framing.cpp heat_map.cpp markup.cpp page.cpp
                   plan.cpp topics.cpp wording.cpp)
ifcsdf_embed(frame.html)
ifcsdf_embed(page.html)
