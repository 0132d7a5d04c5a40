find_package(Boost 1.74 REQUIRED)
find_package(TBB REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(absl REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(gridbound_lua REQUIRED IMPORTED_TARGET GLOBAL lua5.4-c++)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(gridbound_engine STATIC ${sources})
add_library(Gridbound::engine ALIAS gridbound_engine)
target_compile_features(gridbound_engine PUBLIC cxx_std_20)
target_include_directories(gridbound_engine PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}> $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/gridbound>)
set_target_properties(gridbound_engine PROPERTIES EXPORT_NAME engine)
target_link_libraries(gridbound_engine PUBLIC Boost::headers TBB::tbb fmt::fmt
                      PRIVATE hwy::hwy absl::flat_hash_map PkgConfig::gridbound_lua)
set_source_files_properties(search/kernels_scalar.cpp PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)
# Highway includes the first again for each instruction set. The twins keep names of their own.
set_source_files_properties(search/kernels_vector.cpp search/solve_plain.cpp search/worst_plain.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
