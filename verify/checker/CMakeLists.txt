# No include path is set here, so the checker cannot reach the rest of the project by its usual names.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(gridbound_checker STATIC ${sources})
target_link_libraries(gridbound_checker PUBLIC PkgConfig::zstd PkgConfig::gmp)

add_executable(gridbound-check main.cpp)
target_link_libraries(gridbound-check PRIVATE gridbound_checker)
target_compile_definitions(gridbound-check PRIVATE GRIDBOUND_VERSION="${PROJECT_VERSION}")
