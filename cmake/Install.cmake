# The program, the headers, the library with its CMake package, and a .deb of them all.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ifcsdf)
install(TARGETS ifcsdf EXPORT ifcsdfTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS ifcsdf_program)
install(DIRECTORY include/ifcsdf TYPE INCLUDE)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(EXPORT ifcsdfTargets NAMESPACE ifcsdf:: DESTINATION ${package_dir})
if(TBB_fetched)
  set_target_properties(ifcsdf_program PROPERTIES INSTALL_RPATH $ORIGIN/../${CMAKE_INSTALL_LIBDIR})
endif()

configure_package_config_file(cmake/ifcsdfConfig.cmake.in ifcsdfConfig.cmake
                              INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(ifcsdfConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/ifcsdfConfig.cmake
              ${PROJECT_BINARY_DIR}/ifcsdfConfigVersion.cmake DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The ifcsdf project")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "The ifcsdf command, and its C++ library with a CMake package.")
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # Only for building against the library.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
      "libfmt-dev, libglm-dev, libhwy-dev, libre2-dev, libtbb-dev, libutf8proc-dev, libzip-dev")
  include(CPack)
endif()
