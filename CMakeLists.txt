cmake_minimum_required(VERSION 3.25)
if(POLICY CMP0167)  # Boost is found by its own configuration, as CMake 3.30 asks
  cmake_policy(SET CMP0167 NEW)
endif()
project(shortpulse VERSION 2.0.0 LANGUAGES CXX
  DESCRIPTION "Discontinuous Galerkin solvers for short pulse type equations")
include(GNUInstallDirs)

option(SHORTPULSE_PROGRAM "Build the shortpulse program" ${PROJECT_IS_TOP_LEVEL})
option(SHORTPULSE_TESTS "Build the tests, unless BUILD_TESTING is off" ${PROJECT_IS_TOP_LEVEL})
option(SHORTPULSE_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(SHORTPULSE_PYTHON_PACKAGE "Build the Python package, in python/" OFF)
option(SHORTPULSE_WERROR "Treat warnings in the source as errors" OFF)
option(SHORTPULSE_UNITY "Compile each part as one unit, for a far shorter full build" ON)
set(SHORTPULSE_SCHEMES "" CACHE STRING "Files of your own schemes, for the program and the benchmarks")

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_CXX_EXTENSIONS OFF)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(SHORTPULSE_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor
    $<$<BOOL:${SHORTPULSE_WERROR}>:-Werror>)
endif()

# The build is laid out as an installation is, under any generator, so one rule finds the data.
set(SHORTPULSE_BIN ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_BINDIR})
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${SHORTPULSE_BIN}$<0:>)
file(RELATIVE_PATH data_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/shortpulse)
cmake_path(SET data NORMALIZE ${SHORTPULSE_BIN}/${data_from_bin})
include(ci/projects.cmake)
shortpulse_set_folders(${data} ${PROJECT_SOURCE_DIR}/ci)
# The harness may be configured later, from a parent's folder, where no variable of ours is seen.
set_property(GLOBAL PROPERTY SHORTPULSE_VERSION ${PROJECT_VERSION})
set_property(GLOBAL PROPERTY SHORTPULSE_DATA_FROM_BIN ${data_from_bin})
set_property(GLOBAL PROPERTY SHORTPULSE_BIN ${SHORTPULSE_BIN})

# A parent project's -ffast-math would undo the kernels' rounding tricks and every test for NaN.
function(shortpulse_forbid_fast_math)
  add_compile_options("$<$<CXX_COMPILER_ID:GNU,Clang,AppleClang,IntelLLVM>:-fno-fast-math>")
endfunction()
shortpulse_forbid_fast_math()

# Most of a file's compile time goes in its headers, and in the templates that it instantiates. So
# the files are compiled as one unit of that name, and share both.
function(shortpulse_unite target unit)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SHORTPULSE_UNITY} UNITY_BUILD_MODE GROUP
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP ${unit})
endfunction()

add_subdirectory(solver)
foreach(file IN LISTS SHORTPULSE_SCHEMES)
  if(NOT IS_ABSOLUTE "${file}" OR NOT EXISTS "${file}" OR IS_DIRECTORY "${file}" OR
     NOT file MATCHES "\\.(cpp|cc|cxx)$")
    message(FATAL_ERROR "SHORTPULSE_SCHEMES needs the whole path of each C++ file, as in "
      "-DSHORTPULSE_SCHEMES=\"$PWD/mine.cpp\", and '${file}' is not one")
  endif()
endforeach()
if(SHORTPULSE_PYTHON_PACKAGE)
  add_subdirectory(solver/python)
endif()
if(SHORTPULSE_PROGRAM)
  add_subdirectory(reproductions)
endif()
if(SHORTPULSE_BENCHMARKS)
  add_subdirectory(ci/benchmarks)
endif()
if(SHORTPULSE_TESTS AND (BUILD_TESTING OR NOT DEFINED BUILD_TESTING))
  enable_testing()
  add_subdirectory(tests)
endif()
if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD)
  include(ci/packaging.cmake)
endif()
