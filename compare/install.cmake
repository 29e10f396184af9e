# What `cmake --install` and the Debian package hold.
install(TARGETS satdyn)
install(TARGETS satdyn_api EXPORT satdyn)
install(DIRECTORY api/satdyn TYPE INCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/data/ DESTINATION ${CMAKE_INSTALL_DATADIR}/satdyn)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/satdyn)
write_basic_package_version_file(satdyn-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT satdyn NAMESPACE satdyn:: FILE satdyn-config.cmake DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/satdyn-config-version.cmake DESTINATION ${package_folder})

# The program writes its own manual page and completion, so that they follow its options.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT satdyn.1 satdyn.bash DEPENDS satdyn
                     COMMAND satdyn --man > satdyn.1 COMMAND satdyn --completion > satdyn.bash)
  add_custom_target(satdyn_manual ALL DEPENDS satdyn.1 satdyn.bash)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/satdyn.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/satdyn.bash RENAME satdyn
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The satdyn maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS openmpi-bin)
include(CPack)
