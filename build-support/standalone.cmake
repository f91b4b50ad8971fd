# SPDX-License-Identifier: GPL-2.0-only

# The build against an installed ns-3.

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" edge_is_top_level)
option(EDGE_INFERENCE_TESTS "Build the test suites" ${edge_is_top_level})
option(EDGE_INFERENCE_INSTALL "Have cmake --install install the module" ${edge_is_top_level})
option(EDGE_INFERENCE_FUZZERS "Add the libFuzzer targets; see test/fuzz/run.sh" OFF)
option(EDGE_INFERENCE_UNITY "Compile the sources of each folder of the library together" ON)
option(EDGE_INFERENCE_WERROR "Treat warnings as errors" OFF)
set(EDGE_INFERENCE_SUITES "" CACHE STRING "Build only the test suites whose file names match this")

include(${CMAKE_CURRENT_LIST_DIR}/file-list.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/requirements.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/installed-ns3.cmake)
edge_find_header_libraries()
edge_stop_if_anything_is_missing()
find_package(Threads REQUIRED)

set(CMAKE_CXX_STANDARD ${edge_cxx_standard})
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(edge_is_top_level)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

find_program(EDGE_INFERENCE_CCACHE ccache)
if(EDGE_INFERENCE_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${EDGE_INFERENCE_CCACHE})
endif()

if(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O2)
endif()
add_compile_options(-Wall -Wextra)
if(EDGE_INFERENCE_WERROR)
  add_compile_options(-Werror)
endif()

# Lays the public headers out as ns-3 does: flat in ns3/, with one header that includes them all.
function(edge_publish_headers folder)
  file(GLOB stale "${folder}/*.h")
  list(FILTER stale EXCLUDE REGEX "/edge-inference-module\\.h$")
  if(stale)
    file(REMOVE ${stale})
  endif()
  file(MAKE_DIRECTORY "${folder}")
  set(includes "")
  foreach(header IN LISTS edge_header_files)
    get_filename_component(name ${header} NAME)
    file(CREATE_LINK "${edge_root}/${header}" "${folder}/${name}" SYMBOLIC)
    string(APPEND includes "#include \"ns3/${name}\"\n")
  endforeach()
  file(GENERATE OUTPUT "${folder}/edge-inference-module.h" CONTENT "${includes}")
endfunction()

edge_publish_headers(${PROJECT_BINARY_DIR}/include/ns3)

add_library(edge-inference SHARED ${edge_source_files})
target_compile_definitions(edge-inference PRIVATE EIGEN_NO_DEBUG)
if(CMAKE_BUILD_TYPE STREQUAL "Debug" AND NOT edge_is_top_level)
  set_source_files_properties(${edge_numeric_files} PROPERTIES COMPILE_OPTIONS -O2)
endif()
if(EDGE_INFERENCE_UNITY AND CMAKE_VERSION VERSION_GREATER_EQUAL 3.20)
  # Most of a source's time goes into ns-3's or Eigen's headers. NS_LOG calls each source's component
  # g_log, which the unique id renames.
  set_target_properties(
    edge-inference PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP UNITY_BUILD_UNIQUE_ID g_log
  )
  # GCC takes a source that is included for a header.
  target_compile_options(edge-inference PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  foreach(file IN LISTS edge_source_files)
    string(REGEX MATCH "^(model/optimizer|model|helper/io)/[^/.]+/|^helper/io/|^helper/" folder ${file})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${file} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endif()
add_library(ns3::edge-inference ALIAS edge-inference)
set_target_properties(
  edge-inference PROPERTIES VERSION ${PROJECT_VERSION}
                            SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
)
target_compile_features(edge-inference PUBLIC cxx_std_${edge_cxx_standard})
target_include_directories(edge-inference PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
target_include_directories(edge-inference SYSTEM PRIVATE ${edge_system_includes})
target_link_libraries(edge-inference PUBLIC ${edge_ns3_libraries} PRIVATE Threads::Threads)

add_library(edge-thrown-events OBJECT EXCLUDE_FROM_ALL build-support/thrown-events.cc)
target_link_libraries(edge-thrown-events PRIVATE ${edge_ns3_libraries})

function(edge_add_program name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} SYSTEM PRIVATE ${edge_system_includes})
  target_link_libraries(${name} PRIVATE edge-inference Threads::Threads)
  if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=[^ ]*address")
    target_link_libraries(${name} PRIVATE edge-thrown-events)
  endif()
endfunction()

add_custom_target(edge-inference-programs)
foreach(program IN LISTS edge_program_files)
  get_filename_component(name ${program} NAME_WE)
  edge_find_modules(libraries lacking ${edge_needs_${name}})
  if(lacking)
    message(STATUS "Leaving out ${name}, as ns-3 lacks: ${lacking}")
    continue()
  endif()
  edge_add_program(${name} ${program})
  target_link_libraries(${name} PRIVATE ${libraries})
  add_dependencies(edge-inference-programs ${name})
  if(edge_is_top_level)
    list(APPEND edge_installed_programs ${name})
  else()
    set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endforeach()

# Built only when asked for by name.
edge_find_modules(libraries lacking applications lte)
if(NOT lacking)
  edge_add_program(edge-inference-speed EXCLUDE_FROM_ALL ${edge_benchmark_files})
  target_link_libraries(edge-inference-speed PRIVATE ${libraries})
endif()

if(EDGE_INFERENCE_INSTALL)
  include(${CMAKE_CURRENT_LIST_DIR}/install.cmake)
  if(edge_is_top_level)
    include(${CMAKE_CURRENT_LIST_DIR}/debian-package.cmake)
  endif()
endif()

if(EDGE_INFERENCE_FUZZERS)
  include(${edge_root}/test/fuzz/fuzzers.cmake)
endif()

if(EDGE_INFERENCE_TESTS)
  foreach(file IN LISTS edge_test_files)
    if(file MATCHES "-test-suite\\.cc$" AND NOT file MATCHES "${EDGE_INFERENCE_SUITES}")
      list(REMOVE_ITEM edge_test_files ${file})
    endif()
  endforeach()
  edge_add_program(edge-inference-test build-support/test-main.cc ${edge_test_files})
  target_link_libraries(edge-inference-test PRIVATE ${edge_test_libraries})

  # Users' scripts, as they were written against released versions.
  foreach(script IN LISTS edge_released_files)
    get_filename_component(name ${script} NAME_WE)
    edge_add_program(released-${name} ${script})
    target_link_libraries(released-${name} PRIVATE ${edge_test_libraries})
  endforeach()

  # With a sanitizer, optimising the suites would treble the time that they take to compile.
  if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=")
    target_compile_options(edge-inference-test PRIVATE -O0)
  endif()

  # ns-3 looks for test data under the first folder above the runner with a VERSION and a LICENSE.
  target_compile_definitions(edge-inference-test PRIVATE NS_TEST_SOURCEDIR="test")
  if(NOT PROJECT_BINARY_DIR STREQUAL PROJECT_SOURCE_DIR)
    foreach(name VERSION LICENSE test)
      file(CREATE_LINK "${edge_root}/${name}" "${PROJECT_BINARY_DIR}/${name}" SYMBOLIC)
    endforeach()
  endif()

  enable_testing()
  configure_file(build-support/list-suites.cmake.in list-suites.cmake @ONLY)
  set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${PROJECT_BINARY_DIR}/list-suites.cmake)
endif()
