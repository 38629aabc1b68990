# A firmware that takes the agent from a folder (-DAGENT=...) or from a meshcert archive (-DARCHIVE=...).
cmake_minimum_required(VERSION 3.24)
project(firmware LANGUAGES C)

if(ARCHIVE)
  include(FetchContent)
  FetchContent_Declare(meshcert URL "${ARCHIVE}" SOURCE_SUBDIR rigs/agent)
  FetchContent_MakeAvailable(meshcert)
else()
  add_subdirectory("${AGENT}" agent)
endif()

set(example "${CMAKE_CURRENT_SOURCE_DIR}/../../../rigs/firmware")
file(GLOB sources "${example}/amp/*.c" "${example}/port/*.c")
add_executable(amp-node ${sources} "${example}/board/host.c")
target_include_directories(amp-node PRIVATE "${example}/amp" "${example}/port")
target_link_libraries(amp-node PRIVATE meshcert::agent)
