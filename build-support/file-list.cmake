# SPDX-License-Identifier: GPL-2.0-only

# Reads files.txt into edge_<kind>_files, as paths from the module's root, edge_ns3_modules, and
# edge_needs_<test or program>.

get_filename_component(edge_root "${CMAKE_CURRENT_LIST_DIR}" DIRECTORY)
set(edge_list "${CMAKE_CURRENT_LIST_DIR}/files.txt")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${edge_list}")

file(STRINGS "${edge_list}" edge_lines REGEX "^[a-z]")
foreach(line IN LISTS edge_lines)
  separate_arguments(line)
  list(GET line 0 kind)
  list(GET line 1 value)
  if(kind STREQUAL "uses")
    list(APPEND edge_ns3_modules ${value})
  elseif(kind STREQUAL "needs")
    list(SUBLIST line 2 -1 edge_needs_${value})
  else()
    file(GLOB found RELATIVE "${edge_root}" CONFIGURE_DEPENDS "${edge_root}/${value}")
    list(APPEND edge_${kind}_files ${found})
  endif()
endforeach()
