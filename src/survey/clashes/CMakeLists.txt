ifcsdf_add_sources(clash_format.cpp clash_page.cpp clash_picture.cpp clash_wording.cpp)
ifcsdf_embed(clash_page.html)
