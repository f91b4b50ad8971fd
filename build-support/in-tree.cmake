# SPDX-License-Identifier: GPL-2.0-only

# The build inside an ns-3 tree, from ns-3.36 on.

get_filename_component(edge_folder "${CMAKE_CURRENT_SOURCE_DIR}" NAME)
if(NOT edge_folder STREQUAL "edge-inference")
  message(FATAL_ERROR "ns-3 names a module after its folder. "
                      "Rename ${CMAKE_CURRENT_SOURCE_DIR} to edge-inference and configure again."
  )
endif()

include(${CMAKE_CURRENT_LIST_DIR}/file-list.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/requirements.cmake)

edge_check_ns3_version("${NS3_VER}")
edge_find_header_libraries()
edge_stop_if_anything_is_missing()
find_package(Threads REQUIRED)

# For the whole folder, because build_lib does not pass a linked target's include paths on.
include_directories(SYSTEM ${edge_system_includes})

# ns-3's precompiled header is only valid at the tree's own level of optimisation.
set_source_files_properties(
  ${edge_numeric_files} PROPERTIES COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON
)

build_lib(
  LIBNAME edge-inference
  SOURCE_FILES ${edge_source_files}
  HEADER_FILES ${edge_header_files}
  LIBRARIES_TO_LINK ${edge_ns3_libraries} ${CMAKE_THREAD_LIBS_INIT}
  TEST_SOURCES ${edge_test_files}
)

# Not every release's build_lib takes libraries for the tests alone.
if(TARGET "${testedge-inference}" AND NOT NS3_MONOLIB)
  target_link_libraries(${testedge-inference} ${edge_test_libraries})
endif()
