# The agent as a library, for add_subdirectory and FetchContent, and as an ESP-IDF component.
# Zephyr reads zephyr/, and PlatformIO reads library.json.
if(ESP_PLATFORM AND COMMAND idf_component_register)
  idf_component_register(SRCS meshcert_agent.c INCLUDE_DIRS .)
  return()
endif()

cmake_minimum_required(VERSION 3.14...4.0)
project(meshcert_agent LANGUAGES C)

add_library(meshcert_agent STATIC meshcert_agent.c)
add_library(meshcert::agent ALIAS meshcert_agent)
target_include_directories(meshcert_agent PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
# Some embedded compilers tell CMake nothing of their features.
if("c_std_99" IN_LIST CMAKE_C_COMPILE_FEATURES)
  target_compile_features(meshcert_agent PUBLIC c_std_99)
endif()
