# The functions with which a project makes its program, its tests and its costs. Ours uses them too,
# and docs/project.md is their guide.
include_guard(GLOBAL)
cmake_policy(VERSION 3.25)

# `data` has the studies and the templates, and `tools` is the folder ci or its installed part.
function(shortpulse_set_folders data tools)
  set_property(GLOBAL PROPERTY SHORTPULSE_DATA "${data}")
  set_property(GLOBAL PROPERTY SHORTPULSE_TOOLS "${tools}")
endfunction()

# Under FetchContent the harness is configured only when it is asked for, so that a user of the
# library alone needs none of its packages.
function(shortpulse_require_harness)
  if(TARGET shortpulse::harness)
    return()
  elseif(NOT TARGET shortpulse_solver)
    message(FATAL_ERROR "This installation of shortpulse has no program, or this project has not "
      "enabled the language CXX")
  endif()
  add_subdirectory("${shortpulse_SOURCE_DIR}/reproductions" "${shortpulse_BINARY_DIR}/reproductions"
    EXCLUDE_FROM_ALL)
endfunction()

function(shortpulse_refuse_rest function)
  if(given_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "${function}: unknown arguments: ${given_UNPARSED_ARGUMENTS}")
  endif()
  foreach(keyword IN LISTS ARGN)
    if("${given_${keyword}}" STREQUAL "")
      message(FATAL_ERROR "${function} needs ${keyword}")
    endif()
  endforeach()
endfunction()

# Sets `word` to the text as one word of the shell.
function(shortpulse_shell_word word text)
  if(NOT text MATCHES "^[A-Za-z0-9_./+-]+$")
    string(REPLACE "'" "'\\''" text "${text}")
    set(text "'${text}'")
  endif()
  set(${word} "${text}" PARENT_SCOPE)
endfunction()

function(shortpulse_add_test name)
  if(BUILD_TESTING OR NOT DEFINED BUILD_TESTING)
    add_test(NAME "${name}" COMMAND ${ARGN})
  endif()
endfunction()

# With no build type nothing would be optimised, and a study would take minutes.
function(shortpulse_optimise_by_default)
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} BEFORE PRIVATE $<$<CONFIG:>:-O2>)
  endforeach()
endfunction()

function(shortpulse_add_program name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" SOURCES)
  shortpulse_refuse_rest(shortpulse_add_program)
  shortpulse_require_harness()
  set(main "${CMAKE_CURRENT_BINARY_DIR}/${name}_main.cpp")
  file(GENERATE OUTPUT "${main}" CONTENT
"int shortpulse_main(int count, char** words, const char* data);

int main(int count, char** words) {
  return shortpulse_main(count, words, R\"path($<TARGET_PROPERTY:${name},SHORTPULSE_DATA>)path\");
}
")
  add_executable(${name} "${main}" ${given_SOURCES})
  get_property(data GLOBAL PROPERTY SHORTPULSE_DATA)
  set_target_properties(${name} PROPERTIES SHORTPULSE_DATA "${data}")
  target_link_libraries(${name} PRIVATE shortpulse::harness shortpulse::solver)
  shortpulse_optimise_by_default(${name})
endfunction()

function(shortpulse_add_studies program)
  cmake_parse_arguments(PARSE_ARGV 1 given "" REFERENCE "STUDIES;REPORT_OPTIONS")
  shortpulse_refuse_rest(shortpulse_add_studies REFERENCE STUDIES)
  set(name ${program})
  if(program STREQUAL shortpulse::program)
    set(name shortpulse)
    if(NOT TARGET ${program})
      shortpulse_require_harness()
    endif()
  elseif(NOT TARGET ${program})
    message(FATAL_ERROR "shortpulse_add_studies: there is no program ${program}; call "
      "shortpulse_add_program first, or name shortpulse::program")
  endif()
  cmake_path(ABSOLUTE_PATH given_REFERENCE NORMALIZE OUTPUT_VARIABLE reference)
  shortpulse_shell_word(build "${CMAKE_BINARY_DIR}")
  set(options --reference "${reference}"
    --accept-with "cmake --build ${build} --target ${name}_accept")

  set(files)
  foreach(file IN LISTS given_STUDIES)
    cmake_path(ABSOLUTE_PATH file NORMALIZE)
    if(NOT EXISTS "${file}" OR IS_DIRECTORY "${file}")
      message(FATAL_ERROR "shortpulse_add_studies: there is no study ${file}; write that file, or "
        "take it out of STUDIES")
    endif()
    list(APPEND files "${file}")
    cmake_path(GET file STEM LAST_ONLY study)
    shortpulse_add_test("${study}" ${program} reproduce "${file}" ${options} --no-plots
      --out "${CMAKE_CURRENT_BINARY_DIR}/out/${study}")
  endforeach()
  if(NOT --title IN_LIST given_REPORT_OPTIONS)
    list(APPEND given_REPORT_OPTIONS --title "${PROJECT_NAME}")
  endif()
  add_custom_target(${name}_report
    COMMAND ${program} reproduce ${files} ${options} --out "${CMAKE_CURRENT_BINARY_DIR}/report"
      ${given_REPORT_OPTIONS}
    USES_TERMINAL VERBATIM)
  add_custom_target(${name}_accept COMMAND ${program} accept ${files} --reference "${reference}"
    USES_TERMINAL VERBATIM)
  # ctest builds nothing, and a fetched program is not built unless something needs it.
  add_custom_target(${name}_studies ALL DEPENDS ${program})
endfunction()

# Links the program's schemes and integrators into `target`, with whatever libraries they have.
function(shortpulse_share_sources program target)
  add_dependencies(${target} ${program})
  target_link_libraries(${target} PRIVATE
    "$<FILTER:$<TARGET_OBJECTS:${program}>,EXCLUDE,/${program}_main[.]cpp[.][a-z]+$>"
    "$<FILTER:$<TARGET_PROPERTY:${program},LINK_LIBRARIES>,EXCLUDE,^shortpulse::harness$>")
endfunction()

# Instructions are compared only under one compiler.
function(shortpulse_name_compiler probe)
  target_compile_definitions(${probe} PRIVATE
    SHORTPULSE_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} $<CONFIG>")
endfunction()

# Writes the scripts cost-gate, benchmark, track and history, as our folder ci has them.
function(shortpulse_write_scripts name baseline folder)
  get_property(tools GLOBAL PROPERTY SHORTPULSE_TOOLS)
  set(lines "#!/bin/sh\nexport SHORTPULSE_COSTS_OF=${name}\n")
  foreach(pair IN ITEMS "ROOT;${CMAKE_SOURCE_DIR}" "BUILD;${CMAKE_BINARY_DIR}" "BASELINE;${baseline}"
      "BENCHMARKS;${CMAKE_CURRENT_BINARY_DIR}/${name}_benchmarks")
    list(POP_FRONT pair variable)
    shortpulse_shell_word(word "${pair}")
    string(APPEND lines "export SHORTPULSE_${variable}=${word}\n")
  endforeach()
  foreach(pair IN ITEMS "cost-gate;gate" "benchmark;benchmark" "track;track" "history;branch")
    list(POP_FRONT pair script)
    shortpulse_shell_word(word "${tools}/cost/${pair}.py")
    file(WRITE "${folder}/${script}" "${lines}exec python3 -B ${word} \"$@\"\n")
    file(CHMOD "${folder}/${script}" PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ
      GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
  endforeach()
endfunction()

function(shortpulse_add_costs name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" BASELINE "")
  shortpulse_refuse_rest(shortpulse_add_costs BASELINE)
  if(NOT TARGET ${name} OR name STREQUAL shortpulse::program)
    message(FATAL_ERROR "shortpulse_add_costs: call shortpulse_add_program(${name} ...) first")
  endif()
  get_property(tools GLOBAL PROPERTY SHORTPULSE_TOOLS)
  set(sources "${tools}/benchmarks/schemes")
  set(scripts "${CMAKE_BINARY_DIR}/${name}_ci")

  add_library(${name}_workloads OBJECT "${sources}/workloads.cpp")
  target_link_libraries(${name}_workloads PUBLIC shortpulse::solver)
  target_compile_definitions(${name}_workloads PUBLIC SHORTPULSE_USERS_PROJECT)
  shortpulse_optimise_by_default(${name}_workloads)
  function(shortpulse_add_measurer target folder)
    list(TRANSFORM ARGN PREPEND "${sources}/" OUTPUT_VARIABLE files)
    add_executable(${target} ${files})
    set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${folder}$<0:>")
    target_link_libraries(${target} PRIVATE ${name}_workloads)
    shortpulse_share_sources(${name} ${target})
    shortpulse_optimise_by_default(${target})
  endfunction()
  shortpulse_add_measurer(${name}_probe "${scripts}" probe.cpp)
  shortpulse_name_compiler(${name}_probe)
  find_package(benchmark QUIET)
  if(benchmark_FOUND)
    shortpulse_add_measurer(${name}_benchmarks "${CMAKE_CURRENT_BINARY_DIR}" main.cpp precision.cpp
      right_hand_sides.cpp)
    target_link_libraries(${name}_benchmarks PRIVATE benchmark::benchmark)
  else()
    add_custom_target(${name}_benchmarks
      COMMAND ${CMAKE_COMMAND} -E echo "Install Google Benchmark (libbenchmark-dev), and run cmake again"
      COMMAND ${CMAKE_COMMAND} -E false VERBATIM)
  endif()

  cmake_path(ABSOLUTE_PATH given_BASELINE NORMALIZE OUTPUT_VARIABLE baseline)
  shortpulse_write_scripts(${name} "${baseline}" "${scripts}")
  shortpulse_add_test(${name}_costs "${scripts}/cost-gate" --as-built)
  add_custom_target(${name}_accept_costs COMMAND "${scripts}/cost-gate" --as-built --accept
    DEPENDS ${name}_probe USES_TERMINAL VERBATIM)
endfunction()
