# The program itself is tested from tests/python. These run its code under the sanitizers too.
ifcsdf_add_tests(cli command_test.cpp)
target_link_libraries(test_cli PRIVATE ifcsdf_command)
