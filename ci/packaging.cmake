# The installed library with its CMake package, and the Debian package of everything installed.
include(CMakePackageConfigHelpers)

set(package_destination ${CMAKE_INSTALL_LIBDIR}/cmake/shortpulse)
install(TARGETS shortpulse_dg shortpulse_solver EXPORT shortpulse)
install(DIRECTORY solver/include/ TYPE INCLUDE)
# The library has no dependencies to find, so its exported target is the whole package.
install(EXPORT shortpulse NAMESPACE shortpulse:: FILE shortpulseConfig.cmake
  DESTINATION ${package_destination})
write_basic_package_version_file(shortpulseConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/shortpulseConfigVersion.cmake DESTINATION ${package_destination})
install(FILES README.md CHANGELOG.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The shortpulse project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot-x11 | gnuplot-qt, fonts-dejavu-core")
include(CPack)
