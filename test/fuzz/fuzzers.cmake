# SPDX-License-Identifier: GPL-2.0-only

# The libFuzzer targets, which need Clang. They compile the parsers anew and leave out the library.

set(edge_fuzz_flags -O1 -gline-tables-only -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS
                    -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
)

file(GLOB edge_fuzzed_files CONFIGURE_DEPENDS RELATIVE ${edge_root} ${edge_root}/helper/io/input/*.cc
     ${edge_root}/helper/io/flags/*.cc
)
add_library(
  edge-fuzzed STATIC EXCLUDE_FROM_ALL
  ${edge_fuzzed_files} model/core/edge-component.cc model/core/edge-warnings.cc
  model/core/setting-use.cc test/fuzz/fuzz-target.cc
)
target_compile_options(edge-fuzzed PUBLIC ${edge_fuzz_flags} -fsanitize=fuzzer-no-link)
target_link_options(edge-fuzzed PUBLIC -fsanitize=address,undefined,fuzzer)
target_include_directories(edge-fuzzed PUBLIC ${PROJECT_BINARY_DIR}/include)
target_include_directories(edge-fuzzed SYSTEM PUBLIC ${edge_system_includes})
target_link_libraries(edge-fuzzed PUBLIC ${edge_ns3_libraries})

function(edge_add_fuzzer name)
  add_executable(fuzz-${name} EXCLUDE_FROM_ALL test/fuzz/${name}.cc ${ARGN})
  target_link_libraries(fuzz-${name} PRIVATE edge-fuzzed)
endfunction()

set(edge_fuzzed_profiles
    helper/io/formats/accelerator-reader.cc
    helper/io/formats/decoder-config-reader.cc
    helper/io/formats/device-fit-reader.cc
    helper/io/formats/dnn-reader.cc
    model/compute/built-in-accelerator-model.cc
    model/compute/decoder-geometry.cc
    model/compute/device-fit.cc
    model/compute/dnn-architectures.cc
    model/compute/dnn-builder.cc
    model/compute/dnn-catalogue.cc
    model/compute/edge-accelerator-model.cc
    model/compute/edge-dnn-profile.cc
    model/compute/fitted-accelerator-model.cc
    model/compute/layer-accelerator-model.cc
    model/compute/layer-cost.cc
    model/compute/measured-accelerator-model.cc
)
edge_add_fuzzer(
  tables
  ${edge_fuzzed_profiles}
  helper/io/edge-compute-profiles.cc
  helper/io/formats/arrival-reader.cc
  helper/io/formats/geodesy.cc
  helper/io/formats/ns2-trace.cc
  helper/io/formats/position-reader.cc
  helper/io/formats/replay-channel-model.cc
  helper/io/formats/request-columns.cc
  helper/io/formats/track-table.cc
  helper/scenario/scenario-motion.cc
  model/channel/edge-channel-model.cc
  model/channel/motion-track.cc
)
edge_add_fuzzer(profiles ${edge_fuzzed_profiles})
edge_add_fuzzer(
  problems helper/io/formats/problem-reader.cc helper/io/formats/problem-writer.cc
  model/optimizer/edge-problem.cc
)
edge_add_fuzzer(
  flags helper/io/edge-flags.cc helper/scenario/outages.cc model/app/edge-arrival-process.cc
  model/energy/edge-node-state.cc model/energy/station-state.cc
)
edge_add_fuzzer(
  headers model/access/message-tag.cc model/app/message-header.cc model/app/message-socket.cc
)
