# SPDX-License-Identifier: GPL-2.0-only

# Finds an installed ns-3. Sets edge_ns3_libraries and edge_cxx_standard, and appends to
# edge_missing what ns-3 or its own dependencies lack.

# ns-3's package records paths of the machine that built it. Debian's names Python's headers, which
# no module uses but CMake refuses when absent, and libraries that the package does not pull in.
function(edge_check_recorded_paths target)
  get_target_property(folders ${target} INTERFACE_INCLUDE_DIRECTORIES)
  set(present "")
  foreach(folder IN LISTS folders)
    if(EXISTS "${folder}")
      list(APPEND present "${folder}")
    endif()
  endforeach()
  set_target_properties(${target} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${present}")

  get_target_property(links ${target} INTERFACE_LINK_LIBRARIES)
  foreach(link IN LISTS links)
    if(TARGET "${link}")
      edge_check_recorded_paths(${link})
    elseif(IS_ABSOLUTE "${link}" AND NOT EXISTS "${link}")
      list(APPEND edge_absent_links "${link}")
    endif()
  endforeach()
  set(edge_absent_links "${edge_absent_links}" PARENT_SCOPE)
endfunction()

# Sets one variable to the targets of some ns-3 modules, and another to the modules that ns-3 lacks.
function(edge_find_modules targets_variable lacking_variable)
  set(targets "")
  set(lacking "")
  foreach(module IN LISTS ARGN)
    # Later releases dropped the prefix of their targets' names.
    set(target ns3::lib${module})
    if(NOT TARGET ${target})
      set(target ns3::${module})
    endif()
    if(TARGET ${target})
      edge_check_recorded_paths(${target})
      list(APPEND targets ${target})
    else()
      list(APPEND lacking ${module})
    endif()
  endforeach()
  set(${targets_variable} "${targets}" PARENT_SCOPE)
  set(${lacking_variable} "${lacking}" PARENT_SCOPE)
  set(edge_absent_links "${edge_absent_links}" PARENT_SCOPE)
endfunction()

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
