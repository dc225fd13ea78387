find_package(Boost 1.74 REQUIRED COMPONENTS iostreams)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(muparser REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_library(SHORTPULSE_CMARK cmark REQUIRED)
find_library(SHORTPULSE_CSV csv REQUIRED)
find_path(SHORTPULSE_GNUPLOT_INCLUDE gnuplot-iostream.h REQUIRED)
find_path(SHORTPULSE_MUSTACHE_INCLUDE kainjow/mustache.hpp REQUIRED)

set(data_destination ${CMAKE_INSTALL_DATADIR}/shortpulse)
file(RELATIVE_PATH data_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/shortpulse)
add_custom_target(shortpulse_build_facts
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
    "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}" -DBUILD_TYPE=$<CONFIG>
    -DDATA_FROM_BIN=${data_from_bin} -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/build_facts.hpp
    -P ${CMAKE_CURRENT_SOURCE_DIR}/common/io/build_facts.cmake
  BYPRODUCTS build_facts.hpp VERBATIM)

file(GLOB sources CONFIGURE_DEPENDS */*/*.cpp)
add_library(shortpulse_harness STATIC ${sources})
shortpulse_unite_folders(shortpulse_harness ${sources})
# A test links a faulty copy in its place.
set_source_files_properties(suite/substitution/residuals.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_dependencies(shortpulse_harness shortpulse_build_facts)
target_include_directories(shortpulse_harness PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(shortpulse_harness SYSTEM PRIVATE
  ${SHORTPULSE_GNUPLOT_INCLUDE} ${SHORTPULSE_MUSTACHE_INCLUDE})
target_link_libraries(shortpulse_harness
  PUBLIC shortpulse::solver fmt::fmt
  PRIVATE Boost::iostreams muparser::muparser nlohmann_json::nlohmann_json
    tomlplusplus::tomlplusplus ${SHORTPULSE_CMARK} ${SHORTPULSE_CSV})

# The tests link it with schemes of their own.
add_library(shortpulse_main OBJECT main.cpp)
target_link_libraries(shortpulse_main PUBLIC shortpulse_harness PRIVATE CLI11::CLI11)
add_executable(shortpulse)
target_link_libraries(shortpulse PRIVATE shortpulse_main ${user_schemes})
foreach(target shortpulse_main shortpulse_harness)
  # The time goes in the solver, so the harness is optimised lightly, which shortens the build.
  target_compile_options(${target} PRIVATE ${SHORTPULSE_WARNINGS} $<$<CONFIG:Release>:-O1>)
endforeach()

# The program finds its data beside itself: linked in the build folder, copied when installed.
set(data_folders paper beyond examples ../reference)
set(data_files suite/report/report.html suite/report/report.tex ../docs/errata.md)
file(MAKE_DIRECTORY ${SHORTPULSE_BIN}/${data_from_bin})
foreach(item IN LISTS data_folders data_files)
  cmake_path(GET item FILENAME name)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${item} ${SHORTPULSE_BIN}/${data_from_bin}/${name} SYMBOLIC)
endforeach()
install(TARGETS shortpulse)
install(DIRECTORY ${data_folders} DESTINATION ${data_destination})
install(FILES ${data_files} DESTINATION ${data_destination})
