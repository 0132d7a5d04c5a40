find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
find_package(nlohmann_json REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(gridbound_cli STATIC ${sources})
target_link_libraries(gridbound_cli PUBLIC gridbound_verify nlohmann_json::nlohmann_json
                                    PRIVATE Boost::program_options)
target_compile_definitions(gridbound_cli PUBLIC GRIDBOUND_VERSION="${PROJECT_VERSION}")
# No search runs here, so a lighter optimisation shortens the first build at no cost.
target_compile_options(gridbound_cli PRIVATE $<$<CONFIG:Release>:-O1>)
target_precompile_headers(gridbound_cli PRIVATE <nlohmann/json.hpp> <fmt/format.h> <filesystem>
                          <boost/container/small_vector.hpp> <chrono> <mutex>)

add_executable(gridbound main.cpp)
target_link_libraries(gridbound PRIVATE gridbound_cli)
