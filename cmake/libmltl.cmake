# Gives the target `libmltl` if that library is installed. CMAKE_PREFIX_PATH can point at it.
find_path(LIBMLTL_INCLUDE_DIR libmltl/parser.hh)
find_library(LIBMLTL_LIBRARY mltl PATH_SUFFIXES libmltl)
if(LIBMLTL_INCLUDE_DIR AND LIBMLTL_LIBRARY)
  add_library(libmltl UNKNOWN IMPORTED)
  set_target_properties(libmltl PROPERTIES
    IMPORTED_LOCATION "${LIBMLTL_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${LIBMLTL_INCLUDE_DIR}")
endif()
