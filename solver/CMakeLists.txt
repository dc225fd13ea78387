# Asking for 3.4 would refuse Eigen 5, and a range would refuse 3.4.0.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "shortpulse needs Eigen 3.4 or later, and found ${Eigen3_VERSION}")
endif()
find_package(Boost 1.74 REQUIRED)
find_package(Threads REQUIRED)
find_path(SHORTPULSE_HIGHWAY_INCLUDE hwy/highway.h REQUIRED)
# Only its headers are used, so they are asked for the version.
file(STRINGS ${SHORTPULSE_HIGHWAY_INCLUDE}/hwy/highway.h old_highway REGEX "^#define HWY_MAJOR 0")
if(old_highway)
  message(FATAL_ERROR
    "shortpulse needs Highway 1.0 or later, and ${SHORTPULSE_HIGHWAY_INCLUDE} has an older one")
endif()

# Each library is one archive, so the whole solver holds the objects of the paper's library too.
file(GLOB_RECURSE dg_sources CONFIGURE_DEPENDS dg/*.cpp)
file(GLOB_RECURSE plain_sources CONFIGURE_DEPENDS plain/*.cpp)
file(GLOB_RECURSE pulse_sources CONFIGURE_DEPENDS pulse/*.cpp)
add_library(shortpulse_dg_objects OBJECT ${dg_sources})
add_library(shortpulse_dg STATIC $<TARGET_OBJECTS:shortpulse_dg_objects>)
add_library(shortpulse_solver STATIC $<TARGET_OBJECTS:shortpulse_dg_objects>
  ${plain_sources} ${pulse_sources})
foreach(name dg_objects dg solver)
  set(target shortpulse_${name})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  if(NOT PROJECT_IS_TOP_LEVEL)
    set_target_properties(${target} PROPERTIES SYSTEM ON)
  endif()
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE .)
  # All three are header-only, so taking their folders and not their targets leaves the installed
  # library with no dependencies.
  target_include_directories(${target} SYSTEM PRIVATE
    $<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>
    ${Boost_INCLUDE_DIRS} ${SHORTPULSE_HIGHWAY_INCLUDE})
  # A user's program may hold Eigen too, built for other vectors and so with another allocator. Under
  # one name, the linker would mix the two.
  target_compile_definitions(${target} PRIVATE Eigen=shortpulse_eigen)
  target_compile_options(${target} PRIVATE ${SHORTPULSE_WARNINGS})
endforeach()
add_library(shortpulse::dg ALIAS shortpulse_dg)
add_library(shortpulse::solver ALIAS shortpulse_solver)
# The flag itself, which is empty with a recent glibc, leaves nothing for a user to find.
target_link_libraries(shortpulse_solver PRIVATE ${CMAKE_THREAD_LIBS_INIT})

# A file with options of its own is compiled alone. So is a file of kernels, which includes itself.
shortpulse_unite(shortpulse_dg_objects dg ${dg_sources})
shortpulse_unite(shortpulse_solver plain ${plain_sources})
shortpulse_unite(shortpulse_solver pulse ${pulse_sources})
function(compile_with options)
  set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS "${options}")
endfunction()
set(kernels dg/kernels/kernels.cpp plain/space/loops.cpp
  pulse/collocation/kernels/tile.cpp pulse/collocation/kernels/weak_tile.cpp)
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Eigen is slow to optimise, and works here only while a run is set up.
compile_with($<$<CONFIG:Release>:-O1> dg/core/decompositions.cpp)
# Complex products need no check for overflow here. All of dg's are in the soliton formulas, which
# scale their own operands, and a transform only turns its own.
target_compile_options(shortpulse_dg_objects PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
compile_with($<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range> pulse/analysis/fourier.cpp)

# These checks on each pointer keep g++ from holding vectors in registers, and it then takes a quarter
# of an hour over the kernels. AddressSanitizer still checks every access to memory there.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_FLAGS MATCHES -fsanitize)
  compile_with("-fno-sanitize=null,alignment,pointer-overflow,object-size,vptr" ${kernels})
  compile_with(-fno-sanitize-address-use-after-scope ${kernels})
endif()
