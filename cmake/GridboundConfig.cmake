# The libraries are static, so their users link what they do.
include(CMakeFindDependencyMacro)
find_dependency(Boost 1.74)
find_dependency(TBB)
find_dependency(fmt)
find_dependency(hwy)
find_dependency(absl)
find_dependency(PkgConfig)
pkg_check_modules(gridbound_lua REQUIRED QUIET IMPORTED_TARGET GLOBAL lua5.4-c++)
include(${CMAKE_CURRENT_LIST_DIR}/GridboundTargets.cmake)

# Gridbound::api needs more, which those who use the engine alone need not have.
if("api" IN_LIST Gridbound_FIND_COMPONENTS)
  find_dependency(nlohmann_json)
  pkg_check_modules(gridbound_gmp REQUIRED QUIET IMPORTED_TARGET GLOBAL gmpxx)
  pkg_check_modules(gridbound_zstd REQUIRED QUIET IMPORTED_TARGET GLOBAL libzstd)
  pkg_check_modules(gridbound_toml REQUIRED QUIET IMPORTED_TARGET GLOBAL tomlplusplus)
  include(${CMAKE_CURRENT_LIST_DIR}/GridboundApiTargets.cmake)
endif()
