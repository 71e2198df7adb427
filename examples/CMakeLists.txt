add_custom_target(examples)
if(TARGET libmltl)
  add_executable(libmltl_driver libmltl_driver.cpp)
  target_link_libraries(libmltl_driver PRIVATE libmltl nlohmann_json::nlohmann_json)
  set_target_properties(libmltl_driver PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_dependencies(examples libmltl_driver)
  install(TARGETS libmltl_driver)
endif()

file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/share/mltlcross/examples SYMBOLIC)
install(DIRECTORY ./ DESTINATION ${CMAKE_INSTALL_DATADIR}/mltlcross/examples USE_SOURCE_PERMISSIONS
        PATTERN CMakeLists.txt EXCLUDE PATTERN __pycache__ EXCLUDE)
