cmake_minimum_required(VERSION 3.25)
project(stabscope VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Stability of IMEX multistep methods for delay equations")

option(STABSCOPE_FUZZ "Build only the core and its fuzz targets (needs Clang)" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -ftree-vectorize -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)

include(GNUInstallDirs)
include(CTest)

add_subdirectory(core)
if(STABSCOPE_FUZZ)
  add_subdirectory(tests/fuzz)
  return()
endif()

find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Charts Svg Test)
add_subdirectory(ui)
add_subdirectory(app)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
