find_package(Boost 1.74 REQUIRED COMPONENTS program_options)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(gridbound ${sources})
target_link_libraries(gridbound PRIVATE gridbound_api Boost::program_options)
# The linker takes templates from here first, so these must be optimised too.
target_compile_options(gridbound PRIVATE $<$<CONFIG:Release>:-Os>)

# The program writes these itself, so any tree in which it is built can be installed.
set(manuals ${CMAKE_CURRENT_BINARY_DIR}/gridbound.1 ${CMAKE_CURRENT_BINARY_DIR}/gridbound.bash)
add_custom_command(TARGET gridbound POST_BUILD BYPRODUCTS ${manuals}
                   COMMAND gridbound --man-page > gridbound.1 COMMAND gridbound --completion > gridbound.bash)
add_custom_target(manual DEPENDS gridbound)
