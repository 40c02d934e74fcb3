ifcsdf_add_tests(render render_test.cpp textures_test.cpp)
