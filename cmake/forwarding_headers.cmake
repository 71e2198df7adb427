# Release 1 installed its headers side by side, as <oracle/NAME.hpp>. Each of those names forwards to
# the header that now holds all that it declared.
set(release_1_headers
    base/bits base/deadline base/descriptor base/errors base/hash base/limits base/names base/text
    base/text_file logic/atoms logic/dag logic/formula logic/normal_forms logic/progression
    logic/semantics logic/simplify logic/trace fast/batch fast/circuit fast/evaluator fast/kernels
    fast/symbolic_trace sat/decide sat/rows sat/solver spec/formula_file syntax/lexer syntax/parser
    syntax/printer syntax/table_layout syntax/trace_file syntax/trace_json claims/question)

function(forward_header old new)
  set(path ${PROJECT_BINARY_DIR}/forwarding/oracle/${old}.hpp)
  file(CONFIGURE OUTPUT ${path} CONTENT "#pragma once\n\n#include \"oracle/${new}.hpp\"\n")
  install(FILES ${path} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/mltlcross/oracle)
endfunction()

foreach(header IN LISTS release_1_headers)
  cmake_path(GET header FILENAME name)
  forward_header(${name} ${header})
endforeach()
forward_header(json_fields claims/limits_json)

# For a project that takes this one in with add_subdirectory.
target_include_directories(oracle INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/forwarding>)
