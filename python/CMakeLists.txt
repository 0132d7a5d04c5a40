find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 REQUIRED CONFIG)

pybind11_add_module(_core NO_EXTRAS module.cpp python_policy.cpp python_tracing.cpp)
target_link_libraries(_core PRIVATE gridbound_api)
target_compile_options(_core PRIVATE $<$<CONFIG:Release>:-O2>)
# Only the module's entry point is exported, so that nothing collides with another module's libraries.
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} EXCLUDE_FROM_ALL ON)
