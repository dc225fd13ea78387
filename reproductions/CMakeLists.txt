find_package(Boost 1.74 REQUIRED COMPONENTS iostreams)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(muparser REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_library(SHORTPULSE_CMARK cmark REQUIRED)
find_library(SHORTPULSE_CSV csv REQUIRED)
find_path(SHORTPULSE_GNUPLOT_INCLUDE gnuplot-iostream.h REQUIRED)
find_path(SHORTPULSE_MUSTACHE_INCLUDE kainjow/mustache.hpp REQUIRED)

foreach(name VERSION DATA DATA_FROM_BIN BIN)
  get_property(our_${name} GLOBAL PROPERTY SHORTPULSE_${name})
endforeach()
shortpulse_forbid_fast_math()
add_custom_target(shortpulse_build_facts
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${shortpulse_SOURCE_DIR} -DVERSION=${our_VERSION}
    "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}" -DBUILD_TYPE=$<CONFIG>
    -DDATA_FROM_BIN=${our_DATA_FROM_BIN} -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/build_facts.hpp
    -P ${CMAKE_CURRENT_SOURCE_DIR}/common/io/build_facts.cmake
  BYPRODUCTS build_facts.hpp VERBATIM)

file(GLOB common CONFIGURE_DEPENDS common/*/*.cpp)
file(GLOB suite CONFIGURE_DEPENDS suite/*/*.cpp upgrade/references/*.cpp)
file(GLOB tools CONFIGURE_DEPENDS tools/*/*.cpp upgrade/runs/*.cpp)
add_library(shortpulse_harness STATIC ${tools} ${suite} ${common} command_line.cpp)
add_library(shortpulse::harness ALIAS shortpulse_harness)
foreach(unit common suite tools)
  shortpulse_unite(shortpulse_harness ${unit} ${${unit}})
endforeach()
# A test links a faulty copy in place of the first, and the second changes with every commit.
set_source_files_properties(suite/substitution/residuals.cpp common/io/installation.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-Og>)
add_dependencies(shortpulse_harness shortpulse_build_facts)
set_target_properties(shortpulse_harness PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(shortpulse_harness PRIVATE . ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(shortpulse_harness SYSTEM PRIVATE
  ${SHORTPULSE_GNUPLOT_INCLUDE} ${SHORTPULSE_MUSTACHE_INCLUDE})
set(packages Boost::iostreams CLI11::CLI11 fmt::fmt Iconv::Iconv muparser::muparser
  nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus ${SHORTPULSE_CMARK} ${SHORTPULSE_CSV})
target_link_libraries(shortpulse_harness PRIVATE shortpulse::solver ${packages})
# The time goes in the solver, so the harness is optimised lightly, which shortens the build.
target_compile_options(shortpulse_harness PRIVATE ${SHORTPULSE_WARNINGS} $<$<CONFIG:Release,>:-O1>
  $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
shortpulse_optimise_by_default(shortpulse_dg_objects shortpulse_solver)

shortpulse_add_program(shortpulse SOURCES ${SHORTPULSE_SCHEMES})
add_executable(shortpulse::program ALIAS shortpulse)
# Ours finds its data beside itself: linked in the build folder, copied when installed.
set_target_properties(shortpulse PROPERTIES SHORTPULSE_DATA "" EXPORT_NAME program
  RUNTIME_OUTPUT_DIRECTORY ${our_BIN}$<0:>)
set(data_folders paper beyond examples ../reference)
set(data_files suite/report/report.html suite/report/report.tex ../docs/errata.md)
file(MAKE_DIRECTORY ${our_DATA})
foreach(item IN LISTS data_folders data_files)
  cmake_path(GET item FILENAME name)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${item} ${our_DATA}/${name} SYMBOLIC)
endforeach()
if(NOT SHORTPULSE_PROGRAM)
  return()
endif()
install(TARGETS shortpulse EXPORT shortpulse-program)
install(DIRECTORY ${data_folders} DESTINATION ${CMAKE_INSTALL_DATADIR}/shortpulse)
install(FILES ${data_files} DESTINATION ${CMAKE_INSTALL_DATADIR}/shortpulse)
if(NOT shortpulse_IS_TOP_LEVEL)
  return()
endif()

# The harness is installed as a shared library, so that its users need none of its packages' headers.
# It leaves the solver to their program, which so holds the one list of schemes.
add_library(shortpulse_shared_harness SHARED $<TARGET_OBJECTS:shortpulse_harness>)
add_dependencies(shortpulse_shared_harness shortpulse_harness)
target_link_libraries(shortpulse_shared_harness PRIVATE "$<BUILD_INTERFACE:${packages}>")
set_target_properties(shortpulse_shared_harness PROPERTIES EXPORT_NAME harness LINKER_LANGUAGE CXX
  OUTPUT_NAME shortpulse_harness-${our_VERSION})
set_target_properties(shortpulse shortpulse_shared_harness PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS shortpulse_shared_harness EXPORT shortpulse-harness
  LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/shortpulse)
add_dependencies(shortpulse shortpulse_shared_harness shortpulse_dg)  # all that is installed
