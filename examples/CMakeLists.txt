# SPDX-License-Identifier: GPL-2.0-only

# Used inside an ns-3 tree, where build-support/in-tree.cmake has listed the programs.
foreach(program IN LISTS edge_program_files)
  get_filename_component(name ${program} NAME_WE)
  set(libraries ${libedge-inference} ${edge_ns3_libraries})
  set(complete TRUE)
  foreach(module IN LISTS edge_needs_${name})
    list(APPEND libraries ${lib${module}})
    if(NOT module IN_LIST libs_to_build)
      set(complete FALSE)
    endif()
  endforeach()
  if(complete)
    build_lib_example(NAME ${name} SOURCE_FILES ${name}.cc LIBRARIES_TO_LINK ${libraries})
  endif()
endforeach()
