# The command is a library too, so that the Python package runs the same code.
add_library(ifcsdf_command STATIC align.cpp check.cpp clash.cpp classify.cpp command.cpp console.cpp
            extract.cpp groups.cpp info.cpp inspect.cpp load_model.cpp options.cpp parse.cpp
            picture_files.cpp problems.cpp render.cpp report_files.cpp scan.cpp signals.cpp
            textures.cpp values.cpp)
ifcsdf_configure(ifcsdf_command)
target_link_libraries(ifcsdf_command PUBLIC ifcsdf PRIVATE TBB::tbb fmt::fmt)
target_include_directories(ifcsdf_command SYSTEM PRIVATE ${CLI11_INCLUDE_DIR})
target_compile_definitions(ifcsdf_command PRIVATE IFCSDF_VERSION="${PROJECT_VERSION}")

# Nothing here is hot. These two are slow to compile, the more so when optimised.
set_source_files_properties(options.cpp parse.cpp PROPERTIES COMPILE_OPTIONS -O0)
set_target_properties(ifcsdf_command PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

add_executable(ifcsdf_program main.cpp)
ifcsdf_configure(ifcsdf_program)
target_link_libraries(ifcsdf_program PRIVATE ifcsdf_command)
set_target_properties(ifcsdf_program PROPERTIES OUTPUT_NAME ifcsdf
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
