# cmake --install, and the Debian package that cpack makes of it.
include(CMakePackageConfigHelpers)

install(TARGETS gridbound gridbound-check)
install(TARGETS gridbound_engine EXPORT GridboundTargets)
install(TARGETS gridbound_rational gridbound_adversaries gridbound_checker gridbound_verify gridbound_api
        EXPORT GridboundApiTargets)

# What gridbound.hpp and api.hpp declare is a promise. The headers that they do not reach may change.
set(headers ${CMAKE_INSTALL_INCLUDEDIR}/gridbound)
install(FILES engine/include/gridbound/gridbound.hpp api/include/gridbound/api.hpp DESTINATION ${headers})
install(DIRECTORY engine adversaries verify api engine/include/engine api/include/api DESTINATION ${headers}
        FILES_MATCHING PATTERN *.hpp PATTERN include EXCLUDE PATTERN coq EXCLUDE PATTERN page EXCLUDE)

set(config ${CMAKE_INSTALL_LIBDIR}/cmake/Gridbound)
write_basic_package_version_file(GridboundConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT GridboundTargets NAMESPACE Gridbound:: DESTINATION ${config})
install(EXPORT GridboundApiTargets NAMESPACE Gridbound:: DESTINATION ${config})
install(FILES cmake/GridboundConfig.cmake ${PROJECT_BINARY_DIR}/GridboundConfigVersion.cmake DESTINATION ${config})

install(DIRECTORY verify/coq DESTINATION ${CMAKE_INSTALL_DATADIR}/gridbound FILES_MATCHING PATTERN *.v)
install(PROGRAMS verify/coq/gridbound-coq TYPE BIN)
install(PROGRAMS verify/check_certificate.py DESTINATION ${CMAKE_INSTALL_DATADIR}/gridbound)

set(documents ${CMAKE_INSTALL_DATADIR}/doc/gridbound)
install(DIRECTORY docs examples DESTINATION ${documents})
install(FILES README.md ARCHITECTURE.md CONTRIBUTING.md CITATION.cff LICENSE DESTINATION ${documents})
install(FILES LICENSE DESTINATION ${documents} RENAME copyright)
foreach(program gridbound gridbound-check)
  install(FILES ${PROJECT_BINARY_DIR}/cli/gridbound.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 RENAME ${program}.1)
endforeach()
install(FILES ${PROJECT_BINARY_DIR}/cli/gridbound.bash
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME gridbound)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME gridbound)
set(CPACK_PACKAGE_CONTACT "The Gridbound developers")
set(CPACK_PACKAGE_DESCRIPTION "Finds worst bin sequences, solves the game, and checks certificates of both.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot-x11 | gnuplot-qt")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "libboost-dev, libtbb-dev, libfmt-dev, libhwy-dev, libabsl-dev, liblua5.4-dev, pkgconf")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "graphviz, slurm-client, coq, libgmp-dev, libzstd-dev, nlohmann-json3-dev, libtomlplusplus-dev")
include(CPack)
