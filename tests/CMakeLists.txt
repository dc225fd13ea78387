find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(GTest REQUIRED)
include(GoogleTest)

# The time goes in the libraries under test, so the tests are not optimised and build sooner.
add_compile_options(-O0)

function(add_unit_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${given_SOURCES})
  target_link_libraries(${name} PRIVATE ${given_LIBRARIES} GTest::gmock_main)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
    PROPERTIES LABELS unit)
endfunction()

add_library(solver_test_support STATIC solver/cases.cpp)
target_compile_definitions(solver_test_support PRIVATE
  SHORTPULSE_REFERENCE="${PROJECT_SOURCE_DIR}/reference")
target_include_directories(solver_test_support PUBLIC solver ${PROJECT_SOURCE_DIR}/solver)
target_link_libraries(solver_test_support PUBLIC
  shortpulse::dg Boost::headers Eigen3::Eigen GTest::gmock)

file(GLOB dg_tests CONFIGURE_DEPENDS solver/dg/*_test.cpp)
add_unit_tests(dg-tests SOURCES ${dg_tests} LIBRARIES solver_test_support)
shortpulse_unite(dg-tests dg ${dg_tests})

file(GLOB solver_tests CONFIGURE_DEPENDS
  solver/*_test.cpp solver/plain/*_test.cpp solver/pulse/*_test.cpp)
add_unit_tests(solver-tests SOURCES ${solver_tests} LIBRARIES solver_test_support shortpulse::solver)
shortpulse_unite(solver-tests solver ${solver_tests})

if(SHORTPULSE_BENCHMARKS)
  add_unit_tests(baseline-tests SOURCES ci/baselines_test.cpp
    LIBRARIES shortpulse_baselines shortpulse_workloads)
  if(SHORTPULSE_PROGRAM)
    add_dependencies(baseline-tests shortpulse)
    target_compile_definitions(baseline-tests PRIVATE SHORTPULSE_PROGRAM="$<TARGET_FILE:shortpulse>")
  endif()
  if(NOT CMAKE_CXX_FLAGS MATCHES -fsanitize)  # the probe and the sanitisers both replace malloc
    add_test(NAME steps_allocate_nothing COMMAND cost-probe allocations)
    set_tests_properties(steps_allocate_nothing PROPERTIES LABELS unit)
  endif()
endif()

if(NOT SHORTPULSE_PROGRAM)
  return()
endif()

file(GLOB harness_tests CONFIGURE_DEPENDS reproductions/*_test.cpp)
find_package(fmt REQUIRED)
add_library(harness_insides INTERFACE)
target_include_directories(harness_insides INTERFACE ${PROJECT_SOURCE_DIR}/reproductions)
target_link_libraries(harness_insides INTERFACE shortpulse::harness shortpulse::solver fmt::fmt)
add_unit_tests(harness-tests SOURCES ${harness_tests} LIBRARIES harness_insides)
shortpulse_unite(harness-tests harness ${harness_tests})

add_library(fuzzed_readers OBJECT reproductions/fuzzed_readers.cpp)
target_link_libraries(fuzzed_readers PUBLIC harness_insides)
if(CMAKE_CXX_FLAGS MATCHES -fsanitize=fuzzer)
  add_executable(fuzz-readers)
  target_link_libraries(fuzz-readers PRIVATE fuzzed_readers -fsanitize=fuzzer)
endif()

# Each study is a test, which passes if its three verdicts do.
set(label_of_orders orders)
set(label_of_time-orders orders)
set(label_of_manufactured orders)
set(label_of_degrees orders)
set(label_of_accuracy orders)
set(label_of_solitons drift)
set(label_of_drift drift)
set(label_of_long-run drift)
file(GLOB studies CONFIGURE_DEPENDS ../reproductions/paper/*.toml ../reproductions/beyond/*.toml)
foreach(file IN LISTS studies)
  cmake_path(GET file STEM study)
  set(plots)
  if(NOT DEFINED label_of_${study})
    set(label_of_${study} paper)
    set(plots --no-plots)
  endif()
  add_test(NAME ${study} COMMAND shortpulse reproduce ${study} ${plots} --out out/${study})
  set_tests_properties(${study} PROPERTIES LABELS ${label_of_${study}})
endforeach()

add_test(NAME plain COMMAND shortpulse reproduce table3 table4 table6 drift --plain --no-plots --out out/plain)
# The paper is solved whole, and drawn, only here. The tests of what it writes read that folder.
add_test(NAME claims COMMAND shortpulse reproduce paper --force --out out/claims)
set_tests_properties(claims PROPERTIES FIXTURES_SETUP whole_paper)
set_tests_properties(claims plain PROPERTIES LABELS paper)

# The manual's scheme, as it stands and with one mistake each, in a program of its own.
set(example ${PROJECT_SOURCE_DIR}/reproductions/examples/h1_theta.cpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${example})
set(examples ${PROJECT_SOURCE_DIR}/reproductions/examples)
shortpulse_add_program(shortpulse-with-schemes SOURCES ${example} ${examples}/h0_nonlinear.cpp
  ${examples}/project/relaxation.cpp ${examples}/project/theta.cpp program/suite/leaky_schemes.cpp
  program/suite/faulty_methods.cpp data/verdicts/buggy-schemes/buggy.cpp)
shortpulse_add_program(shortpulse-with-scheme-of-1.3 SOURCES data/release-1.3.0/h1_theta.cpp)
shortpulse_add_program(shortpulse-with-a-namesake)
function(add_variant program name right wrong)
  file(READ ${example} text)
  string(REPLACE "${right}" "${wrong}" text "${text}")
  string(REPLACE "h1-theta" ${name} text "${text}")
  file(CONFIGURE OUTPUT variants/${name}.cpp CONTENT "${text}" @ONLY)
  target_sources(${program} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/variants/${name}.cpp)
endfunction()
add_variant(shortpulse-with-schemes wrong-rate ".r_s = -now.c" ".r_s = now.c")
add_variant(shortpulse-with-schemes wrong-flux "= 1 - theta" "= theta - 1")
add_variant(shortpulse-with-schemes wrong-order "field_order = {1, 1}" "field_order = {2, 2}")
add_variant(shortpulse-with-schemes wrong-invariant "\"H1\"" "\"H0\"")
add_variant(shortpulse-with-a-namesake h1 "" "")

# The program after two edits: to the manual's scheme, and to a sign in a substitution.
shortpulse_add_program(shortpulse-edited)
target_link_libraries(shortpulse-edited PRIVATE harness_insides)
add_variant(shortpulse-edited h1-theta "= 1 - theta" "= 1.000001 - theta")
set(residuals ${PROJECT_SOURCE_DIR}/reproductions/suite/substitution/residuals.cpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${residuals})
file(READ ${residuals} text)
string(REPLACE "u_xt - u(y, s)" "u_xt + u(y, s)" text "${text}")
file(CONFIGURE OUTPUT variants/residuals.cpp CONTENT "${text}" @ONLY)
target_sources(shortpulse-edited PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/variants/residuals.cpp)
target_compile_options(shortpulse-edited PRIVATE -O1)

# The program's tests drive it as a user does. They need the Python that has Debian's NumPy.
find_program(SHORTPULSE_PYTHON python3 HINTS /usr/bin REQUIRED)
function(add_script_test label file)
  cmake_path(GET file STEM name)
  string(REPLACE test_ ${label}. name ${name})
  add_test(NAME ${name} COMMAND ${SHORTPULSE_PYTHON} -B ${file})
  set(environment SHORTPULSE=$<TARGET_FILE:shortpulse> CXX=${CMAKE_CXX_COMPILER}
    "CXXFLAGS=${CMAKE_CXX_FLAGS}" PYTHONPATH=${PROJECT_BINARY_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}/program)
  cmake_path(GET file PARENT_PATH folder)
  cmake_path(GET folder FILENAME folder)
  set_tests_properties(${name} PROPERTIES LABELS "${label};${folder}" ENVIRONMENT "${environment}")
endfunction()
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS program/test_*.py ci/test_*.py)
foreach(file IN LISTS scripts)
  add_script_test(program ${file})
endforeach()
set_property(TEST program.paper APPEND PROPERTY LABELS paper)
set_tests_properties(program.claims program.paper program.print PROPERTIES
  FIXTURES_REQUIRED whole_paper)
# The longest start first, so that no core is idle at the end of a first run.
set_tests_properties(claims accuracy program.manual program.project program.pulse_measures
  program.plots program.old_references program.drawn_verdicts PROPERTIES COST 30)

if(SHORTPULSE_PYTHON_PACKAGE)
  file(GLOB scripts CONFIGURE_DEPENDS python/test_*.py)
  foreach(file IN LISTS scripts)
    add_script_test(python ${file})
  endforeach()
endif()

add_test(NAME program.faults COMMAND ${SHORTPULSE_PYTHON} -B ${PROJECT_SOURCE_DIR}/ci/plant-faults --list)
set_tests_properties(program.faults PROPERTIES LABELS program)
