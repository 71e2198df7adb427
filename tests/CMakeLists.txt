find_package(GTest REQUIRED)

# One program a folder of the project, each run by CTest as a whole.
function(mltlcross_test name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(${name}_test ${sources})
  target_link_libraries(${name}_test PRIVATE ${ARGN} rapidcheck nlohmann_json::nlohmann_json fmt::fmt
                        GTest::gmock GTest::gtest_main)
  target_compile_definitions(${name}_test PRIVATE
    SOURCE_DIR="${PROJECT_SOURCE_DIR}" BINARY_DIR="${PROJECT_BINARY_DIR}")
  # The tests' own code is not where their time goes, and it compiles three times faster so.
  target_compile_options(${name}_test PRIVATE -O0)
  add_test(NAME ${name} COMMAND ${name}_test --gtest_brief=1)
endfunction()

mltlcross_test(oracle oracle)
