ifcsdf_add_tests(scene
  field_test.cpp
  march_test.cpp
  measures_test.cpp
  pairs_test.cpp
  points_test.cpp
  rays_test.cpp
  targets_test.cpp)
