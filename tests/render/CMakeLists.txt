ifcsdf_add_tests(render colouring_test.cpp focus_test.cpp lighting_test.cpp render_test.cpp
                 textures_test.cpp)
