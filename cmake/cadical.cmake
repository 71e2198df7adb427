# CaDiCaL ships no CMake package. The installed oracle package includes this file too.
if(NOT TARGET mltlcross_cadical)
  find_library(CADICAL_LIBRARY cadical REQUIRED)
  find_path(CADICAL_INCLUDE_DIR cadical.hpp REQUIRED)
  add_library(mltlcross_cadical UNKNOWN IMPORTED)
  set_target_properties(mltlcross_cadical PROPERTIES
    IMPORTED_LOCATION "${CADICAL_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${CADICAL_INCLUDE_DIR}")
endif()
