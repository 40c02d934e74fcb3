ifcsdf_add_tests(geometry
  block_test.cpp
  circle_test.cpp
  cone_test.cpp
  cylinder_test.cpp
  delaunay_test.cpp
  pyramid_test.cpp
  sphere_test.cpp)
