find_library(GLPK_LIBRARY glpk REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(gridbound_adversaries STATIC ${sources})
target_link_libraries(gridbound_adversaries PUBLIC gridbound_engine PkgConfig::gmp PRIVATE ${GLPK_LIBRARY})
