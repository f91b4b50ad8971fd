# SPDX-License-Identifier: GPL-2.0-only

# The settings with which cpack makes one .deb of everything that is installed.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The edge-inference maintainers" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
    "Base stations run DNN inference for mobile users and send the results back
with cooperative beams. This package holds the library, its headers and the
programs."
)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)

# dpkg-shlibdeps adds what running needs. To build a script, ns-3's CMake package needs the programs
# of ns3 and two libraries that libns3-dev does not depend on.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libns3-dev, ns3, libgsl-dev, libsqlite3-dev")
if(ns3_VERSION MATCHES "^3\\.([0-9]+)")
  math(EXPR next "${CMAKE_MATCH_1} + 1")
  string(REPLACE "libns3-dev" "libns3-dev (>= ${ns3_VERSION}), libns3-dev (<< 3.${next})"
                 CPACK_DEBIAN_PACKAGE_DEPENDS "${CPACK_DEBIAN_PACKAGE_DEPENDS}"
  )
endif()

include(CPack)
