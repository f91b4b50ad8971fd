# SPDX-License-Identifier: GPL-2.0-only

# What cmake --install gives: headers, library, programs, a CMake package and a pkg-config file.
# Each finds the others by a relative path, so the prefix can be chosen or moved after the build.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Sets a variable to some ns-3 targets and all those that they link in turn.
function(edge_with_linked_modules variable)
  set(found "")
  set(waiting ${ARGN})
  while(waiting)
    list(POP_FRONT waiting target)
    if(target MATCHES "^ns3::" AND NOT target IN_LIST found)
      list(APPEND found ${target})
      get_target_property(links ${target} INTERFACE_LINK_LIBRARIES)
      list(APPEND waiting ${links})
    endif()
  endwhile()
  set(${variable} ${found} PARENT_SCOPE)
endfunction()

# Sets ns3_cflags and ns3_libs, to stand in for a "Requires" of ns-3's own pkg-config files.
# Debian's have the flag "-I/usr;", which ends a command in a Makefile, and name absent folders.
function(edge_spell_out_ns3_flags)
  edge_with_linked_modules(targets ${edge_ns3_libraries})
  foreach(target IN LISTS targets)
    get_target_property(library ${target} LOCATION)
    get_filename_component(folder "${library}" DIRECTORY)
    string(REGEX REPLACE "^.*/lib([^/]+)\\.(so|dylib)[.0-9]*$" "\\1" name "${library}")
    list(APPEND libs "-L\"${folder}\"" -l${name})

    get_property(folders TARGET ${target} PROPERTY INTERFACE_INCLUDE_DIRECTORIES)
    foreach(folder IN LISTS folders)
      if(EXISTS "${folder}/ns3/simulator.h")
        list(APPEND cflags "-I\"${folder}\"")
      endif()
    endforeach()
    get_property(definitions TARGET ${target} PROPERTY INTERFACE_COMPILE_DEFINITIONS)
    list(FILTER definitions INCLUDE REGEX "^[A-Za-z0-9_]+$")
    list(TRANSFORM definitions PREPEND -D)
    list(APPEND cflags ${definitions})
  endforeach()
  foreach(kind cflags libs)
    list(REMOVE_DUPLICATES ${kind})
    list(JOIN ${kind} " " text)
    set(ns3_${kind} "${text}" PARENT_SCOPE)
  endforeach()
endfunction()

function(edge_install_pkg_config_file)
  edge_spell_out_ns3_flags()
  file(RELATIVE_PATH to_headers "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
  configure_file(build-support/edge-inference.pc.in package/edge-inference.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/package/edge-inference.pc
          DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig
  )
endfunction()

function(edge_install_cmake_package)
  set(made ${PROJECT_BINARY_DIR}/package/edge-inference-config)
  set(folder ${CMAKE_INSTALL_LIBDIR}/cmake/edge-inference)
  configure_file(build-support/edge-inference-config.cmake.in ${made}.cmake @ONLY)
  write_basic_package_version_file(${made}-version.cmake COMPATIBILITY SameMajorVersion)
  install(FILES ${made}.cmake ${made}-version.cmake build-support/ns3-targets.cmake
          DESTINATION ${folder}
  )
  install(EXPORT edge-inference-targets NAMESPACE ns3:: DESTINATION ${folder})
endfunction()

# Lets the programs find the library, and both find an ns-3 outside the system's folders.
function(edge_set_run_paths)
  set(origin $ORIGIN)
  if(APPLE)
    set(origin @loader_path)
  endif()
  file(RELATIVE_PATH to_library "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
  set(programs ${edge_installed_programs})
  set_property(TARGET ${programs} APPEND PROPERTY INSTALL_RPATH ${origin}/${to_library})
  set_property(TARGET edge-inference ${programs} PROPERTY INSTALL_RPATH_USE_LINK_PATH ON)
endfunction()

edge_set_run_paths()
install(TARGETS edge-inference EXPORT edge-inference-targets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}
)
if(edge_installed_programs)
  install(TARGETS ${edge_installed_programs})
endif()
install(FILES ${edge_header_files} ${PROJECT_BINARY_DIR}/include/ns3/edge-inference-module.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3
)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/edge-inference RENAME copyright)
edge_install_cmake_package()
edge_install_pkg_config_file()
