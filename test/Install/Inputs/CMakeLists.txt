cmake_minimum_required(VERSION 3.20)
project(Consumer C CXX)

if(IGEF_URL)
  include(FetchContent)
  FetchContent_Declare(IGEF GIT_REPOSITORY ${IGEF_URL} GIT_TAG main)
  FetchContent_MakeAvailable(IGEF)
else()
  find_package(IGEF 0.1 REQUIRED)
endif()

add_executable(late late.c)
target_link_libraries(late PRIVATE IGEF::ClangFlags)
target_compile_options(late PRIVATE -O2 -Rpass=igef "SHELL:-mllvm -igef-algorithm=gef")

add_executable(schedule Schedule.cpp)
target_link_libraries(schedule PRIVATE IGEF::Network)
