mltlcross_library(oracle)
add_library(mltlcross::oracle ALIAS oracle)
set_target_properties(oracle PROPERTIES OUTPUT_NAME mltlcross_oracle)
target_link_libraries(oracle PRIVATE fmt::fmt mltlcross_cadical Threads::Threads
                      $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_include_directories(oracle PUBLIC $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/mltlcross>)

# The inner loops rely on the compiler's vectoriser.
set_source_files_properties(fast/kernels.cpp fast/batch.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/mltlcross)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(mltlcrossConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS oracle EXPORT mltlcrossTargets)
install(EXPORT mltlcrossTargets NAMESPACE mltlcross:: DESTINATION ${package_dir})
install(FILES ../cmake/mltlcrossConfig.cmake ../cmake/cadical.cmake
        ${CMAKE_CURRENT_BINARY_DIR}/mltlcrossConfigVersion.cmake DESTINATION ${package_dir})
install(DIRECTORY ./ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/mltlcross/oracle FILES_MATCHING PATTERN "*.hpp")
include(../cmake/forwarding_headers.cmake)
