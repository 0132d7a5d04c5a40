find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)

foreach(part html:game.html css:game.css rules:rules.js view:view.js)
  string(REPLACE ":" ";" part ${part})
  list(POP_FRONT part name file)
  file(READ views/page/${file} page_${name})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS views/page/${file})
endforeach()
configure_file(views/page/sources.hpp.in generated/page_sources.hpp @ONLY)

# The part that the unit tests reach. The commands are tested through the program.
set(basics input/notation.cpp input/numbers.cpp input/text.cpp output/table.cpp system/machine.cpp)
add_library(gridbound_cli_basics STATIC ${basics})
target_link_libraries(gridbound_cli_basics PUBLIC gridbound_verify)

file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${basics} main.cpp manual_main.cpp)
add_library(gridbound_cli STATIC ${sources})
target_link_libraries(gridbound_cli PUBLIC gridbound_cli_basics nlohmann_json::nlohmann_json
                                           tomlplusplus::tomlplusplus
                                    PRIVATE Boost::program_options)
# The commands all use the same private names.
file(GLOB commands commands/*.cpp)
set_source_files_properties(${commands} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(gridbound_cli SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_compile_definitions(gridbound_cli PUBLIC GRIDBOUND_VERSION="${PROJECT_VERSION}")
# No search runs here, so a lighter optimisation shortens the first build at no cost.
target_compile_options(gridbound_cli PRIVATE $<$<CONFIG:Release>:-O1>)
target_precompile_headers(gridbound_cli PRIVATE <nlohmann/json.hpp> <fmt/format.h> <filesystem>
                          <boost/container/small_vector.hpp> <chrono> <mutex>)

add_executable(gridbound main.cpp)
target_link_libraries(gridbound PRIVATE gridbound_cli)

add_executable(gridbound_manual manual_main.cpp)
target_link_libraries(gridbound_manual PRIVATE gridbound_cli)
set_target_properties(gridbound_manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_custom_command(OUTPUT gridbound.1 gridbound.bash COMMAND gridbound_manual DEPENDS gridbound_manual)
add_custom_target(manual ALL DEPENDS gridbound.1 gridbound.bash)
