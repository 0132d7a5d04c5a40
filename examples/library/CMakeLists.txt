cmake_minimum_required(VERSION 3.25)
project(MyPolicy LANGUAGES CXX)

set(GRIDBOUND_GIT_URL "" CACHE STRING "Fetch Gridbound from here, if it is not installed")
if(GRIDBOUND_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(Gridbound GIT_REPOSITORY ${GRIDBOUND_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(Gridbound)
else()
  find_package(Gridbound 1.1 REQUIRED COMPONENTS api)
endif()

add_executable(my-policy my_policy.cpp)
target_link_libraries(my-policy PRIVATE Gridbound::engine)

# After FetchContent, this target is there if GRIDBOUND_API is on.
if(TARGET Gridbound::api)
  add_executable(prove-tree prove_tree.cpp)
  target_link_libraries(prove-tree PRIVATE Gridbound::api)
endif()
