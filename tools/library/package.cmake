# The public library, and all that is installed or packaged.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(here ${CMAKE_CURRENT_LIST_DIR})

add_library(weft_library SHARED $<TARGET_OBJECTS:weft_jobs>)
add_library(weft::weft ALIAS weft_library)
# A minor release may add members to the public structs, so it has its own soname.
set_target_properties(
  weft_library PROPERTIES OUTPUT_NAME weft EXPORT_NAME weft LINKER_LANGUAGE CXX
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_features(weft_library PUBLIC cxx_std_17)
target_include_directories(weft_library PUBLIC $<BUILD_INTERFACE:${public_headers}>
                           $<BUILD_INTERFACE:${io_public_headers}>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(weft_library PUBLIC absl::status absl::statusor absl::span PRIVATE weft_algorithms)

# The library looks for this helper beside itself.
add_executable(weft-hdf5 ${PROJECT_SOURCE_DIR}/tools/hdf5_helper.cc)
target_link_libraries(weft-hdf5 PRIVATE weft_io)
set_target_properties(weft-hdf5 PROPERTIES INSTALL_RPATH $ORIGIN)
add_dependencies(weft_library weft-hdf5)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

write_basic_package_version_file(weft-config-version.cmake COMPATIBILITY AnyNewerVersion)

set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/weft)
install(TARGETS weft_library EXPORT weft-targets)
install(TARGETS weft-hdf5 DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(DIRECTORY ${here}/weft ${io_public_headers}/weft TYPE INCLUDE)
install(EXPORT weft-targets NAMESPACE weft:: DESTINATION ${package_directory})
install(FILES ${here}/weft-config.cmake ${PROJECT_BINARY_DIR}/weft-config-version.cmake
        DESTINATION ${package_directory})
if(WEFT_PROGRAM)
  add_custom_command(OUTPUT weft.1 weft.bash DEPENDS weft
                     COMMAND weft --man > weft.1
                     COMMAND weft --bash-completion > weft.bash)
  add_custom_target(weft_manual ALL DEPENDS weft.1 weft.bash)
  install(TARGETS weft)
  install(FILES ${PROJECT_BINARY_DIR}/weft.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${PROJECT_BINARY_DIR}/weft.bash RENAME weft
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The weft project")
set(CPACK_PACKAGE_DESCRIPTION
    "The weft program, its C++ library and headers, and its manual.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libabsl-dev, libhdf5-dev") # For the headers, and for .h5 files.
include(CPack)
