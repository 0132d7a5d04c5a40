add_subdirectory(checker)

file(GLOB sources CONFIGURE_DEPENDS certificates/*.cpp paper/*.cpp)
gridbound_library(verify -O2 ${sources})
target_link_libraries(gridbound_verify PUBLIC gridbound_adversaries gridbound_checker)
