add_subdirectory(checker)

file(GLOB sources CONFIGURE_DEPENDS *.cpp audit/*.cpp)
add_library(gridbound_verify STATIC ${sources})
target_link_libraries(gridbound_verify PUBLIC gridbound_adversaries gridbound_checker)
target_compile_options(gridbound_verify PRIVATE $<$<CONFIG:Release>:-O2>)
