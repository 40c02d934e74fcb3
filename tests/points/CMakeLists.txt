ifcsdf_add_tests(points binary_test.cpp las_test.cpp pcd_test.cpp ptx_test.cpp text_test.cpp)
ifcsdf_test_under_caps(points)
