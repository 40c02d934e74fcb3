ifcsdf_add_tests(solid
  booleans_test.cpp
  field_laws_test.cpp
  profiles_test.cpp
  random_sweeps_test.cpp
  random_trees_test.cpp
  shells_test.cpp
  sweeps_test.cpp)
