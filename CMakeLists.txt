cmake_minimum_required(VERSION 3.25)
project(shortpulse VERSION 1.1.0 LANGUAGES CXX
  DESCRIPTION "Discontinuous Galerkin solvers for short pulse type equations")
include(GNUInstallDirs)

option(SHORTPULSE_PROGRAM "Build the shortpulse program" ${PROJECT_IS_TOP_LEVEL})
option(SHORTPULSE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SHORTPULSE_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(SHORTPULSE_WERROR "Treat warnings in the source as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_CXX_EXTENSIONS OFF)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set(SHORTPULSE_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor
    $<$<BOOL:${SHORTPULSE_WERROR}>:-Werror>)
endif()

# A parent project's -ffast-math would undo the kernels' rounding tricks and every test for NaN.
add_compile_options("$<$<CXX_COMPILER_ID:GNU,Clang,AppleClang,IntelLLVM>:-fno-fast-math>")

add_subdirectory(solver)
if(SHORTPULSE_PROGRAM)
  add_subdirectory(reproductions)
endif()
if(SHORTPULSE_BENCHMARKS)
  add_subdirectory(ci/benchmarks)
endif()
if(SHORTPULSE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(ci/packaging.cmake)
endif()
