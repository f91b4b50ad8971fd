# SPDX-License-Identifier: GPL-2.0-only

# This file serves an ns-3 tree's contrib/ folder and the standalone build. Both take the module's
# files from build-support/files.txt.

if(COMMAND build_lib)
  # ns-3 learns what a module needs by searching the text of this very file for these variables.
  # Keep them in step with the "uses" and "needs test" lines of build-support/files.txt.
  set(edge_ns3_libraries
      ${libcore}
      ${libnetwork}
      ${libinternet}
      ${libmobility}
      ${libpropagation}
      ${libenergy}
      ${libpoint-to-point}
      ${libspectrum}
      ${libantenna}
  )
  set(edge_test_libraries ${libapplications} ${libflow-monitor} ${libinternet-apps})
  # Once applications and point-to-point are enabled, ns-3's own TCP tests use this module without
  # asking for it, and test-runner does not link unless it is built.
  set(edge_test_runner_libraries ${libcsma})
  include(build-support/in-tree.cmake)
else()
  cmake_minimum_required(VERSION 3.16)
  file(STRINGS VERSION edge_version)
  project(
    edge-inference
    VERSION ${edge_version}
    DESCRIPTION "ns-3 module for DNN inference at cooperating base stations"
    LANGUAGES CXX
  )
  include(build-support/standalone.cmake)
endif()
