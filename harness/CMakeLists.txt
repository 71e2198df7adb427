mltlcross_library(harness)
target_link_libraries(harness PUBLIC oracle adapters corpus Threads::Threads
                      PRIVATE fmt::fmt nlohmann_json::nlohmann_json CLI11::CLI11)
target_compile_definitions(harness PRIVATE "MLTLCROSS_VERSION=\"${PROJECT_VERSION}\"")

# CLI11 is slow to compile, so the commands make one batch of their own. 
file(GLOB commands commands/*.cpp)
file(GLOB others *.cpp)
set_target_properties(harness PROPERTIES UNITY_BUILD_MODE GROUP)
set_source_files_properties(${commands} PROPERTIES UNITY_GROUP commands)
list(FILTER others EXCLUDE REGEX "/main\\.cpp$")
foreach(source IN LISTS others)
  if(source MATCHES "/[a-f][a-z_]*\\.cpp$")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP first)
  else()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP second)
  endif()
endforeach()

add_executable(mltlcross main.cpp)
target_link_libraries(mltlcross PRIVATE harness)
set_target_properties(mltlcross PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS mltlcross)
