# SPDX-License-Identifier: GPL-2.0-only

# Makes the targets of an installed ns-3 usable. The CMake package installs and reads this file too.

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
