pkg_check_modules(gridbound_zstd REQUIRED IMPORTED_TARGET GLOBAL libzstd)

# No include path is set here, so the checker cannot reach the rest of the project by its usual names.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
gridbound_library(checker -O3 ${sources})
target_link_libraries(gridbound_checker PUBLIC PkgConfig::gridbound_zstd PkgConfig::gridbound_gmp)

if(GRIDBOUND_PROGRAMS)
  add_executable(gridbound-check main.cpp)
  target_link_libraries(gridbound-check PRIVATE gridbound_checker)
  target_compile_definitions(gridbound-check PRIVATE GRIDBOUND_VERSION="${PROJECT_VERSION}")
endif()
