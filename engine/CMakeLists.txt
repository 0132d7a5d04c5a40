find_package(Boost 1.74 REQUIRED)
find_package(TBB REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(absl REQUIRED)
pkg_check_modules(gridbound_lua REQUIRED IMPORTED_TARGET GLOBAL lua5.4-c++)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
set(rational_sources ${sources})
set(needs_gmp "/engine/((ratio|curve)/[a-z_]*|lp/(exact_[a-z]*|rational))\\.cpp$")
list(FILTER sources EXCLUDE REGEX ${needs_gmp})
list(FILTER rational_sources INCLUDE REGEX ${needs_gmp})

gridbound_library(engine -O2 ${sources})
target_include_directories(gridbound_engine PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}> $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/gridbound>)
target_link_libraries(gridbound_engine PUBLIC Boost::headers TBB::tbb fmt::fmt
                      PRIVATE hwy::hwy absl::flat_hash_map PkgConfig::gridbound_lua)
set_source_files_properties(kernels/kernels_scalar.cpp PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)
set_source_files_properties(lp/simplex.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
# Highway includes this again for each instruction set.
set_source_files_properties(kernels/kernels_vector.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# What computes in rationals of any length is a library of its own, so that Gridbound::engine needs no GMP.
if(GRIDBOUND_API)
  pkg_check_modules(gridbound_gmp REQUIRED IMPORTED_TARGET GLOBAL gmpxx)
  gridbound_library(rational -O2 ${rational_sources})
  target_link_libraries(gridbound_rational PUBLIC gridbound_engine PkgConfig::gridbound_gmp)
endif()
