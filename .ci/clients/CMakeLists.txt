cmake_minimum_required(VERSION 3.16)
project(client C CXX)

find_package(termzip 0.1 REQUIRED)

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
