# The installed library with its CMake package, and the Debian package of everything installed.
include(CMakePackageConfigHelpers)

set(package_destination ${CMAKE_INSTALL_LIBDIR}/cmake/shortpulse)
install(TARGETS shortpulse_dg shortpulse_solver EXPORT shortpulse-library)
install(DIRECTORY solver/include/ TYPE INCLUDE)
install(EXPORT shortpulse-library NAMESPACE shortpulse:: DESTINATION ${package_destination})
if(SHORTPULSE_PROGRAM)
  foreach(part program harness)
    install(EXPORT shortpulse-${part} NAMESPACE shortpulse:: DESTINATION ${package_destination})
  endforeach()
  set(tools ${CMAKE_INSTALL_DATADIR}/shortpulse/ci)
  install(DIRECTORY ci/cost DESTINATION ${tools} FILES_MATCHING PATTERN *.py PATTERN __pycache__ EXCLUDE)
  install(DIRECTORY ci/benchmarks/schemes DESTINATION ${tools}/benchmarks)
  install(PROGRAMS ci/jobs DESTINATION ${tools})
endif()
configure_package_config_file(ci/shortpulseConfig.cmake.in shortpulseConfig.cmake
  INSTALL_DESTINATION ${package_destination} PATH_VARS CMAKE_INSTALL_DATADIR
  NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(shortpulseConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/shortpulseConfig.cmake
  ${PROJECT_BINARY_DIR}/shortpulseConfigVersion.cmake ci/projects.cmake DESTINATION ${package_destination})
install(FILES README.md CHANGELOG.md CITATION.cff TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The shortpulse project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot-x11 | gnuplot-qt, fonts-dejavu-core, python3")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "g++, cmake, make, git, valgrind, libbenchmark-dev")
include(CPack)
