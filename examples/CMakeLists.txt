# SPDX-License-Identifier: GPL-2.0-only

# Used inside an ns-3 tree, where build-support/in-tree.cmake has listed the programs.
foreach(program IN LISTS edge_program_files)
  get_filename_component(name ${program} NAME_WE)
  build_lib_example(
    NAME ${name}
    SOURCE_FILES ${name}.cc
    LIBRARIES_TO_LINK ${libedge-inference} ${edge_ns3_libraries}
  )
endforeach()
