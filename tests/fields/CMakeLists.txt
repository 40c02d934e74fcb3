# The program behind scripts/check-fields.
add_executable(check_fields check_fields.cpp)
ifcsdf_configure(check_fields)
target_include_directories(check_fields PRIVATE ${ifcsdf_SOURCE_DIR}/tests)
target_link_libraries(check_fields PRIVATE ifcsdf fmt::fmt TBB::tbb hwy::hwy)
add_test(NAME fields COMMAND check_fields ${ifcsdf_SOURCE_DIR}/examples)
add_test(NAME fused_fields COMMAND check_fields --fuse --points 20 ${ifcsdf_SOURCE_DIR}/examples)
