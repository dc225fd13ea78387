find_package(benchmark REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_library(SHORTPULSE_FFTW fftw3 REQUIRED)
find_path(SHORTPULSE_FFTW_INCLUDE fftw3.h REQUIRED)

# The baselines get all that the compiler can give them on this machine. The warning that is
# turned off is a false one, which g++ 12 gives inside its own AVX-512 header.
add_library(shortpulse_baselines STATIC
  baselines/peak.cpp baselines/scalar_loops.cpp baselines/soliton_run.cpp baselines/sparse_lu.cpp)
target_compile_features(shortpulse_baselines PUBLIC cxx_std_20)
target_include_directories(shortpulse_baselines PUBLIC .)
target_link_libraries(shortpulse_baselines PUBLIC Boost::headers PRIVATE Eigen3::Eigen)
target_compile_definitions(shortpulse_baselines PRIVATE NDEBUG)
target_compile_options(shortpulse_baselines PRIVATE -O3 -march=native -ffp-contract=fast
  "$<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range;-Wno-maybe-uninitialized>")
# Before 4.12, ccache keys on the word "native", and would serve one processor's code to another.
# This option changes no code, and puts what the word means here into the key.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -march=native -dM -E -x c++ /dev/null
  OUTPUT_VARIABLE native_features ERROR_QUIET)
string(SHA1 native_features "${native_features}")
target_compile_options(shortpulse_baselines PRIVATE -frandom-seed=${native_features})
target_sources(shortpulse_baselines PRIVATE baselines/fourier.cpp)
target_include_directories(shortpulse_baselines SYSTEM PRIVATE ${SHORTPULSE_FFTW_INCLUDE})
target_link_libraries(shortpulse_baselines PRIVATE ${SHORTPULSE_FFTW})

add_library(shortpulse_workloads STATIC long_runs.cpp process.cpp schemes/workloads.cpp)
target_include_directories(shortpulse_workloads PUBLIC . ${PROJECT_SOURCE_DIR}/solver)
target_link_libraries(shortpulse_workloads PUBLIC shortpulse::solver Boost::headers fmt::fmt)

set(timed accuracy.cpp commands.cpp kernels.cpp odeint.cpp runs.cpp search.cpp suite.cpp)
set(shared schemes/main.cpp schemes/precision.cpp schemes/right_hand_sides.cpp)
add_executable(benchmarks ${timed} ${shared})
shortpulse_unite(benchmarks ours ${timed})
shortpulse_unite(benchmarks schemes ${shared})
target_link_libraries(benchmarks PRIVATE shortpulse_baselines shortpulse_workloads benchmark::benchmark)
if(SHORTPULSE_PROGRAM)
  shortpulse_share_sources(shortpulse benchmarks)
  target_compile_definitions(benchmarks PRIVATE SHORTPULSE_PROGRAM="$<TARGET_FILE:shortpulse>")
endif()

add_executable(cost-probe collocation_counts.cpp schemes/probe.cpp)
target_link_libraries(cost-probe PRIVATE shortpulse_workloads)
shortpulse_name_compiler(cost-probe)

foreach(target shortpulse_baselines shortpulse_workloads benchmarks cost-probe)
  target_compile_options(${target} BEFORE PRIVATE ${SHORTPULSE_WARNINGS})
endforeach()
