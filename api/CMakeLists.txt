find_package(Boost 1.74 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(gridbound_toml REQUIRED IMPORTED_TARGET GLOBAL tomlplusplus)

foreach(part html:game.html css:game.css rules:rules.js view:view.js)
  string(REPLACE ":" ";" part ${part})
  list(POP_FRONT part name file)
  file(READ views/page/${file} page_${name})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS views/page/${file})
endforeach()
configure_file(views/page/sources.hpp.in generated/page_sources.hpp @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
# No search runs here, so light optimisation shortens the first build.
gridbound_library(api -Os ${sources})
target_link_libraries(gridbound_api PUBLIC gridbound_verify nlohmann_json::nlohmann_json
                                    PRIVATE PkgConfig::gridbound_toml)
target_include_directories(gridbound_api PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_include_directories(gridbound_api SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_compile_definitions(gridbound_api PUBLIC GRIDBOUND_VERSION="${PROJECT_VERSION}")
