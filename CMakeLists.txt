cmake_minimum_required(VERSION 3.25)
project(Gridbound VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Exact adversary search and lower bounds for online Grid Scheduling")

option(GRIDBOUND_PROGRAMS "Build gridbound and gridbound-check, not only the engine" ${PROJECT_IS_TOP_LEVEL})
option(GRIDBOUND_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(GRIDBOUND_WERROR "Treat warnings as errors" OFF)
option(GRIDBOUND_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${GRIDBOUND_WERROR}>:-Werror>)
# GCC 12 reports impossible overflows inside Boost's small_vector and std::string.
add_compile_options("$<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overread;-Wno-stringop-overflow;-Wno-array-bounds;-Wno-restrict>")
if(GRIDBOUND_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

add_subdirectory(engine)
if(GRIDBOUND_PROGRAMS)
  add_subdirectory(cli)
  add_custom_target(programs DEPENDS gridbound)
endif()
if(GRIDBOUND_PROGRAMS AND GRIDBOUND_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
