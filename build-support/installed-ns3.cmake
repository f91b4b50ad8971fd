# SPDX-License-Identifier: GPL-2.0-only

# Finds an installed ns-3. Sets edge_ns3_libraries and edge_cxx_standard, and appends to
# edge_missing what ns-3 or its own dependencies lack.

include(${CMAKE_CURRENT_LIST_DIR}/ns3-targets.cmake)

macro(edge_require_modules targets_variable)
  edge_find_modules(${targets_variable} edge_lacking ${ARGN})
  foreach(module IN LISTS edge_lacking)
    string(APPEND edge_missing "  ns-3's ${module} module: build ns-3 with it enabled\n")
  endforeach()
endmacro()

message(STATUS "Looking for ns-3 (on Debian, both libns3-dev and ns3)")
find_package(ns3 CONFIG QUIET)
if(NOT ns3_FOUND)
  string(APPEND edge_missing
         "  ns-3: install libns3-dev and ns3, or add your own to CMAKE_PREFIX_PATH\n"
  )
  return()
endif()
edge_check_ns3_version("${ns3_VERSION}")

edge_require_modules(edge_ns3_libraries ${edge_ns3_modules})
if(EDGE_INFERENCE_TESTS)
  edge_require_modules(edge_test_libraries ${edge_needs_test})
endif()

if(edge_absent_links)
  list(REMOVE_DUPLICATES edge_absent_links)
  list(JOIN edge_absent_links ", " names)
  string(APPEND edge_missing
         "  ${names}, which ns-3 links: install libgsl-dev, libsqlite3-dev and libxml2-dev\n"
  )
endif()

# The module is C++17; the headers of later ns-3 releases are not.
if(NOT ns3_VERSION MATCHES "^3\\.[0-9]" OR ns3_VERSION VERSION_GREATER_EQUAL 3.46)
  set(edge_cxx_standard 23)
elseif(ns3_VERSION VERSION_GREATER_EQUAL 3.41)
  set(edge_cxx_standard 20)
else()
  set(edge_cxx_standard 17)
endif()
