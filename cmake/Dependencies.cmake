# Each dependency is taken from the system if it is there, and otherwise fetched at a pinned version.
include(FetchContent)
set(CMAKE_POLICY_DEFAULT_CMP0063 NEW)  # A fetched static library hides its symbols too.
set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)  # Our variables set a fetched project's options.

# ifcsdf_fetch(NAME REPOSITORY TAG [HEADERS_ONLY] [OPTIONS NAME=VALUE...])
# The repository is a URL, or OWNER/NAME on GitHub.
function(ifcsdf_fetch name repository tag)
  cmake_parse_arguments(arg HEADERS_ONLY "" OPTIONS ${ARGN})
  if(NOT IFCSDF_FETCH)
    message(FATAL_ERROR "${name} is missing: install it, or configure with -DIFCSDF_FETCH=ON")
  endif()
  message(STATUS "${name} is not installed: fetching ${repository} ${tag}")
  set(BUILD_SHARED_LIBS OFF)
  set(BUILD_TESTING OFF)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  set(CMAKE_POLICY_VERSION_MINIMUM 3.5)
  foreach(option IN LISTS arg_OPTIONS)
    string(REPLACE "=" ";" pair ${option})
    set(${pair})
  endforeach()
  if(arg_HEADERS_ONLY)
    set(no_project SOURCE_SUBDIR none)
  endif()
  if(NOT repository MATCHES "^https:")
    set(repository https://github.com/${repository})
  endif()
  FetchContent_Declare(${name} GIT_REPOSITORY ${repository}.git GIT_TAG ${tag} ${no_project})
  FetchContent_MakeAvailable(${name})
  FetchContent_GetProperties(${name} SOURCE_DIR source)
  set(${name}_fetched ${source} PARENT_SCOPE)
endfunction()

# Sets VARIABLE to the folder that holds HEADER, which in the repository is under SUBFOLDER.
function(ifcsdf_find_header variable header name repository tag subfolder)
  find_path(${variable} ${header} PATH_SUFFIXES ${name})
  if(NOT ${variable})
    ifcsdf_fetch(${name} ${repository} ${tag} HEADERS_ONLY)
    set(${variable} ${${name}_fetched}/${subfolder} PARENT_SCOPE)
  endif()
endfunction()

# A macro, since imported targets and what find_package sets must outlive the call.
macro(ifcsdf_find_package name target)
  if(NOT TARGET ${target})
    find_package(${name} CONFIG QUIET)
  endif()
  if(NOT TARGET ${target})
    ifcsdf_fetch(${name} ${ARGN})
  endif()
endmacro()

ifcsdf_find_package(glm glm::glm g-truc/glm 1.0.1
                    OPTIONS GLM_BUILD_LIBRARY=OFF GLM_BUILD_TESTS=OFF GLM_BUILD_INSTALL=ON)
ifcsdf_find_package(fmt fmt::fmt fmtlib/fmt 10.2.1 OPTIONS FMT_INSTALL=ON)
ifcsdf_find_package(TBB TBB::tbb uxlfoundation/oneTBB v2021.13.0
                    OPTIONS BUILD_SHARED_LIBS=ON TBB_TEST=OFF TBB_STRICT=OFF TBBMALLOC_BUILD=OFF)
ifcsdf_find_package(hwy hwy::hwy google/highway 1.0.7
                    OPTIONS HWY_ENABLE_CONTRIB=OFF HWY_ENABLE_EXAMPLES=OFF HWY_ENABLE_TESTS=OFF)
if(NOT TARGET hwy::hwy)
  add_library(hwy::hwy ALIAS hwy)
endif()

ifcsdf_find_header(STB_INCLUDE_DIR stb_image.h
                   stb nothings/stb 8b5f1f37b5b75829fc72d38e7b5d4bcbf8a26d55 .)
ifcsdf_find_header(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h
                   fast_float fastfloat/fast_float v3.9.0 include)
ifcsdf_find_header(JSON_INCLUDE_DIR nlohmann/json.hpp json nlohmann/json v3.11.2 include)
ifcsdf_find_header(EIGEN_INCLUDE_DIR Eigen/Eigenvalues
                   eigen3 https://gitlab.com/libeigen/eigen 3.4.0 .)
ifcsdf_find_header(CLI11_INCLUDE_DIR CLI/App.hpp cli11 CLIUtils/CLI11 v2.1.2 include)

# libzip's own CMake package demands its command-line tools, which distributions ship apart.
find_path(ZIP_INCLUDE_DIR zip.h)
find_library(ZIP_LIBRARY zip)
if(NOT ZIP_INCLUDE_DIR OR NOT ZIP_LIBRARY)
  ifcsdf_fetch(libzip nih-at/libzip v1.10.1
               OPTIONS BUILD_DOC=OFF BUILD_EXAMPLES=OFF BUILD_OSSFUZZ=OFF BUILD_REGRESS=OFF
               BUILD_TOOLS=OFF ENABLE_BZIP2=OFF ENABLE_COMMONCRYPTO=OFF ENABLE_GNUTLS=OFF
               ENABLE_LZMA=OFF ENABLE_MBEDTLS=OFF ENABLE_OPENSSL=OFF ENABLE_ZSTD=OFF)
  set(ZIP_INCLUDE_DIR ${libzip_fetched}/lib)
  set(ZIP_LIBRARY libzip::zip)
endif()

find_path(UTF8PROC_INCLUDE_DIR utf8proc.h)
find_library(UTF8PROC_LIBRARY utf8proc)
if(NOT UTF8PROC_INCLUDE_DIR OR NOT UTF8PROC_LIBRARY)
  # It is one source file, which then becomes a part of the library.
  ifcsdf_fetch(utf8proc JuliaStrings/utf8proc v2.8.0 HEADERS_ONLY)
  set(UTF8PROC_INCLUDE_DIR ${utf8proc_fetched})
endif()

# Debian 12 has no CMake package for it. The version that is fetched is the last that needs no Abseil,
# and becomes a part of the library.
find_path(RE2_INCLUDE_DIR re2/re2.h)
find_library(RE2_LIBRARY re2)
if(NOT RE2_INCLUDE_DIR OR NOT RE2_LIBRARY)
  ifcsdf_fetch(re2 google/re2 2023-03-01 HEADERS_ONLY)
  set(RE2_INCLUDE_DIR ${re2_fetched})
endif()

# Where GNU libiconv stands beside another dependency, its header is the one that gets included.
find_library(ICONV_LIBRARY iconv)
if(ICONV_LIBRARY)
  set(Iconv_IS_BUILT_IN FALSE)
endif()
find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)

if(IFCSDF_BUILD_TESTS)
  ifcsdf_find_package(Catch2 Catch2::Catch2 catchorg/Catch2 v2.13.10)
  if(Catch2_fetched)
    set(Catch2_VERSION 2)
  endif()
endif()
