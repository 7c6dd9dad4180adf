include(CMakePackageConfigHelpers)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/bwtlab)
set(share ${CMAKE_INSTALL_DATADIR}/bwtlab)

install(TARGETS bwtlab EXPORT bwtlab ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(EXPORT bwtlab NAMESPACE bwtlab:: FILE bwtlabTargets.cmake DESTINATION ${package})
install(DIRECTORY algorithms/include/bwtlab DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

if(BWTLAB_BUILD_CLI)
  # For projects that build the command with entries of their own.
  install(TARGETS bwtlab_support bwtlab_baselines bwtlab_datasets bwtlab_harness bwtlab_entries
                  bwtlab_commands
          EXPORT bwtlab_harness ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}
          OBJECTS DESTINATION ${CMAKE_INSTALL_LIBDIR}/bwtlab)
  install(EXPORT bwtlab_harness NAMESPACE bwtlab:: FILE bwtlabHarness.cmake DESTINATION ${package})
  install(FILES cmake/build_facts.cmake cmake/openmp_for_c.cmake cmake/own_commit.cpp.in
          DESTINATION ${package})
  install(DIRECTORY harness support DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/bwtlab-harness
          FILES_MATCHING PATTERN *.hpp PATTERN entries EXCLUDE)
  get_target_property(baseline_libraries bwtlab_baselines LINK_LIBRARIES)

  install(FILES packaging/bwtlab.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
          RENAME bwtlab)
  install(FILES packaging/bwtlab.zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions
          RENAME _bwtlab)
  install(FILES README.md CHANGELOG.md LICENSE CITATION.cff TYPE DOC)
  install(DIRECTORY docs examples TYPE DOC)
  if(NOT CMAKE_CROSSCOMPILING)
    install(CODE "execute_process(COMMAND \"$<TARGET_FILE:bwtlab_cli>\" manual
                  OUTPUT_FILE \"${PROJECT_BINARY_DIR}/bwtlab.1\" COMMAND_ERROR_IS_FATAL ANY)")
    install(FILES ${PROJECT_BINARY_DIR}/bwtlab.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  endif()
endif()

configure_package_config_file(packaging/bwtlabConfig.cmake.in package/bwtlabConfig.cmake
                              INSTALL_DESTINATION ${package} PATH_VARS share)
write_basic_package_version_file(package/bwtlabConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package})

# Relative, so that --prefix may be given when installing.
file(RELATIVE_PATH includes_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(packaging/bwtlab.pc.in bwtlab.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/bwtlab.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
