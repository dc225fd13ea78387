# Outside pip, the Python that has the system's NumPy is preferred to the first on the path.
find_program(Python_EXECUTABLE python3 HINTS /usr/bin REQUIRED)
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
# An older pybind11 suits NumPy 1 only. That does for a build that stays with its system's NumPy.
if(SKBUILD)
  find_package(pybind11 2.12 CONFIG REQUIRED)
else()
  find_package(pybind11 2.10 CONFIG REQUIRED)
endif()

set(package ${PROJECT_BINARY_DIR}/python/shortpulse)
pybind11_add_module(shortpulse_python MODULE NO_EXTRAS module.cpp lasting_statics.cpp)
set_target_properties(shortpulse_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
target_include_directories(shortpulse_python PRIVATE ..)
target_link_libraries(shortpulse_python PRIVATE shortpulse::solver)
target_compile_definitions(shortpulse_python PRIVATE SHORTPULSE_VERSION="${PROJECT_VERSION}")
# g++ 15 warns of pybind11's broadcasting with no axes, which pybind11 never does.
target_compile_options(shortpulse_python PRIVATE ${SHORTPULSE_WARNINGS} -Wno-array-bounds)

if(SKBUILD)
  install(TARGETS shortpulse_python DESTINATION shortpulse)
  return()
endif()
file(GLOB files CONFIGURE_DEPENDS shortpulse/*.py shortpulse/*.pyi shortpulse/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(file IN LISTS files)
  cmake_path(GET file FILENAME name)
  file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC)
endforeach()
