# Lets another project build the command with entries of its own; bwtlabConfig.cmake.in says how.
include(CMakePackageConfigHelpers)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/bwtlab)
install(TARGETS bwtlab bwtlab_support bwtlab_baselines bwtlab_datasets bwtlab_harness bwtlab_entries
                bwtlab_commands
        EXPORT bwtlab ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}
        OBJECTS DESTINATION ${CMAKE_INSTALL_LIBDIR}/bwtlab)
install(EXPORT bwtlab NAMESPACE bwtlab:: FILE bwtlabTargets.cmake DESTINATION ${package})
install(DIRECTORY algorithms/bwtlab DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} FILES_MATCHING PATTERN *.hpp)
install(DIRECTORY harness support DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/bwtlab-harness
        FILES_MATCHING PATTERN *.hpp PATTERN entries EXCLUDE)

set(share ${CMAKE_INSTALL_DATADIR}/bwtlab)
get_target_property(baseline_libraries bwtlab_baselines LINK_LIBRARIES)
configure_package_config_file(cmake/bwtlabConfig.cmake.in package/bwtlabConfig.cmake
                              INSTALL_DESTINATION ${package} PATH_VARS share)
write_basic_package_version_file(package/bwtlabConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package})
