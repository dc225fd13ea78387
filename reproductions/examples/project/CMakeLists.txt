cmake_minimum_required(VERSION 3.25)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type")
project(mypaper CXX)
include(CTest)

# With -DSHORTPULSE_URL=..., shortpulse is fetched and built. Otherwise it must be installed.
set(SHORTPULSE_TAG main CACHE STRING "The commit of shortpulse to fetch")
if(SHORTPULSE_URL)
  include(FetchContent)
  FetchContent_Declare(shortpulse GIT_REPOSITORY ${SHORTPULSE_URL} GIT_TAG ${SHORTPULSE_TAG})
  FetchContent_MakeAvailable(shortpulse)
else()
  find_package(shortpulse 2.0 REQUIRED)
endif()

shortpulse_add_program(mine SOURCES theta.cpp relaxation.cpp)
shortpulse_add_studies(mine REFERENCE reference
  STUDIES studies/orders.toml studies/time.toml studies/drift.toml studies/work.toml)
shortpulse_add_costs(mine BASELINE reference/costs.json)
