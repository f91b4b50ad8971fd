# SPDX-License-Identifier: GPL-2.0-only

# What the module needs from the system, and the explanation when something is absent.

# Sets edge_system_includes, and appends a line to edge_missing for each library not found.
# All three are headers only, so this leaves no target or result that an ns-3 tree could trip over.
macro(edge_find_header_libraries)
  edge_find_headers(EIGEN Eigen/Core "Eigen 3" libeigen3-dev)
  edge_find_headers(BOOST boost/version.hpp "Boost" libboost-dev)
  edge_find_headers(JSON nlohmann/json.hpp "nlohmann/json" nlohmann-json3-dev)
endmacro()

macro(edge_find_headers key header title package)
  set(variable EDGE_INFERENCE_${key}_INCLUDE_DIR)
  find_path(${variable} ${header} PATH_SUFFIXES eigen3 DOC "The folder that holds ${header}")
  if(EXISTS "${${variable}}/${header}")
    list(APPEND edge_system_includes "${${variable}}")
  else()
    string(APPEND edge_missing
           "  ${title}: install ${package}, or set ${variable} to the folder that holds ${header}\n"
    )
    unset(${variable} CACHE)
  endif()
endmacro()

function(edge_stop_if_anything_is_missing)
  if(edge_missing)
    message(FATAL_ERROR "edge-inference needs these (package names are Debian's):\n${edge_missing}")
  endif()
endfunction()

# A development tree has no release number, and is taken to be recent.
function(edge_check_ns3_version version)
  if(NOT version MATCHES "^3\\.[0-9]+")
    message(STATUS "edge-inference supports ns-3.35 to ns-3.48; trying ns-${version}")
  elseif(CMAKE_MATCH_0 VERSION_LESS 3.35)
    message(FATAL_ERROR "edge-inference supports ns-3.35 to ns-3.48, and this is ns-${version}.")
  elseif(CMAKE_MATCH_0 VERSION_GREATER 3.48)
    message(WARNING "edge-inference supports ns-3.35 to ns-3.48; trying ns-${version}.")
  endif()
endfunction()
