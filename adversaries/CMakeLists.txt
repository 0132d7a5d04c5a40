file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
gridbound_library(adversaries -O2 ${sources})
target_link_libraries(gridbound_adversaries PUBLIC gridbound_rational)
