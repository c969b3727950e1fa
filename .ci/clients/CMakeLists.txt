cmake_minimum_required(VERSION 3.16)
project(client C CXX)

find_package(termzip 0.1 REQUIRED)
set(found_in "${termzip_DIR}")

add_executable(demo demo.c)
target_link_libraries(demo termzip::termzip)

add_executable(demo-static demo.c)
target_link_libraries(demo-static termzip::static)

add_executable(demo-cpp demo.cpp)
target_compile_features(demo-cpp PRIVATE cxx_std_17)
target_link_libraries(demo-cpp termzip::termzip)

find_package(termzip 999 QUIET)
if(termzip_FOUND)
  message(FATAL_ERROR "termzip ${termzip_VERSION} claims to serve version 999")
endif()

# As a project with pointers of the other size.
math(EXPR CMAKE_SIZEOF_VOID_P "12 - ${CMAKE_SIZEOF_VOID_P}")
find_package(termzip QUIET PATHS "${found_in}")
if(termzip_FOUND OR NOT termzip_CONSIDERED_VERSIONS MATCHES "pointers of")
  message(FATAL_ERROR "termzip is not turned down for pointers of ${CMAKE_SIZEOF_VOID_P} bytes")
endif()
math(EXPR CMAKE_SIZEOF_VOID_P "12 - ${CMAKE_SIZEOF_VOID_P}")
