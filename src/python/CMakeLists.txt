find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(ifcsdf_python NB_SUPPRESS_WARNINGS bind_command.cpp bind_extract.cpp
                    bind_files.cpp bind_keys.cpp bind_pairs.cpp bind_pictures.cpp bind_records.cpp
                    bind_scene.cpp bind_solids.cpp bind_scans.cpp calls.cpp module.cpp)
ifcsdf_configure(ifcsdf_python)
target_link_libraries(ifcsdf_python PRIVATE ifcsdf_command TBB::tbb)
target_compile_definitions(ifcsdf_python PRIVATE IFCSDF_VERSION="${PROJECT_VERSION}")

# With links to the Python files, the build's python/ folder can go on PYTHONPATH.
set(package ${PROJECT_BINARY_DIR}/python/ifcsdf)
set_target_properties(ifcsdf_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
                      UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS ifcsdf/*.py)
foreach(module IN LISTS modules)
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC COPY_ON_ERROR)
endforeach()

if(SKBUILD)
  install(TARGETS ifcsdf_python LIBRARY DESTINATION ifcsdf COMPONENT python)
  if(TBB_fetched)
    set_target_properties(ifcsdf_python PROPERTIES INSTALL_RPATH $ORIGIN)
    install(TARGETS tbb LIBRARY DESTINATION ifcsdf COMPONENT python NAMELINK_SKIP)
  endif()
endif()
