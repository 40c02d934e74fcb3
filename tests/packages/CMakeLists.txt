# A user's project. scripts/test-packages builds it outside the checkout.
cmake_minimum_required(VERSION 3.22)
project(consumer CXX)

if(IFCSDF_SOURCE)
  include(FetchContent)
  FetchContent_Declare(ifcsdf SOURCE_DIR ${IFCSDF_SOURCE})
  FetchContent_MakeAvailable(ifcsdf)
else()
  find_package(ifcsdf 0.1 REQUIRED)
endif()

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE ifcsdf::ifcsdf)
