# Configuring needs none of the tests' tools, so that scripts/run need not install them. A missing one fails its test.
file(GLOB suites CONFIGURE_DEPENDS unit/*_test.cpp)
add_executable(gridbound-tests unit/main.cpp unit/brute_force.cpp ${suites})
set_source_files_properties(unit/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(gridbound-tests PRIVATE gridbound_api)
target_compile_options(gridbound-tests PRIVATE $<$<CONFIG:Release>:-Og>)
target_compile_definitions(gridbound-tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
foreach(suite IN LISTS suites)
  cmake_path(GET suite STEM name)
  add_test(NAME unit/${name} COMMAND gridbound-tests --source-file=*/${name}.cpp)
  set_tests_properties(unit/${name} PROPERTIES LABELS unit ENVIRONMENT ASAN_OPTIONS=allocator_may_return_null=1
                       FAIL_REGULAR_EXPRESSION "test cases: +0 ")
endforeach()

# Others build these: scripts/fuzz, and a user of the library. This target gives the linter their flags.
file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/*.cpp ${PROJECT_SOURCE_DIR}/examples/library/*.cpp)
add_library(gridbound_linted OBJECT EXCLUDE_FROM_ALL ${fuzzers})
set_target_properties(gridbound_linted PROPERTIES UNITY_BUILD OFF)
target_link_libraries(gridbound_linted PRIVATE gridbound_api)

set(benchmarks kernel parallelism)
pkg_check_modules(clp QUIET IMPORTED_TARGET clp)
if(clp_FOUND)
  list(APPEND benchmarks solvers)
endif()
foreach(name IN LISTS benchmarks)
  add_executable(gridbound-${name}-bench EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/scripts/benchmark/${name}.cpp)
  target_link_libraries(gridbound-${name}-bench PRIVATE gridbound_engine)
  set_target_properties(gridbound-${name}-bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endforeach()
if(clp_FOUND)
  target_link_libraries(gridbound-solvers-bench PRIVATE gridbound_api PkgConfig::clp glpk qsopt_ex)
endif()

# Debian's interpreter comes first, because it sees Debian's Python packages.
set(python python3)
if(EXISTS /etc/debian_version)
  set(python /usr/bin/python3)
endif()
set(labels cli system)
if(GRIDBOUND_SANITIZE_THREADS)
  list(APPEND labels races)
endif()
foreach(label IN LISTS labels)
  file(GLOB scripts CONFIGURE_DEPENDS ${label}/test_*.py)
  foreach(script IN LISTS scripts)
    cmake_path(GET script STEM name)
    add_test(NAME ${label}/${name} COMMAND ${python} -B -m unittest ${script}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${label}/${name} PROPERTIES LABELS ${label} TIMEOUT 900
                         ENVIRONMENT GRIDBOUND_BUILD=${PROJECT_BINARY_DIR})
  endforeach()
endforeach()
# A sanitizer's own memory breaks the caps in the first two. The others are long, and test_short_runs has their commands.
set_property(TEST cli/test_limits cli/test_budgets cli/test_hunt cli/test_optimal cli/test_ratio cli/test_paper cli/test_manual
             cli/test_counting cli/test_curve cli/test_worst cli/test_solve cli/test_map cli/test_tutorial
             APPEND PROPERTY LABELS unsanitized)
# The longest start first, so that none runs alone at the end.
set_tests_properties(system/test_python system/test_package system/test_coq cli/test_hunt PROPERTIES COST 100)
