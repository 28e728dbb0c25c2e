# The extension module weft._core. Like the command line, it sees the public
# headers and io/, and no method, job or result.
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_STRIP_TRAILING_WHITESPACE OUTPUT_VARIABLE nanobind_ROOT)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cc)
nanobind_add_module(weft_python NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
weft_unite_folders(weft_python ${sources})
set(root ${PROJECT_BINARY_DIR}/layers/python)
file(MAKE_DIRECTORY ${root}/tools)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/tools/python SYMBOLIC)
target_include_directories(weft_python PRIVATE ${root})
target_link_libraries(weft_python PRIVATE weft_cli absl::time)

# The build directory holds a package that can be imported, for the tests.
set(package ${PROJECT_BINARY_DIR}/python/weft)
set_target_properties(weft_python PROPERTIES OUTPUT_NAME _core INSTALL_RPATH $ORIGIN
                                             LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
add_dependencies(weft_python weft-hdf5)
file(CREATE_LINK ${PROJECT_BINARY_DIR}/weft-hdf5 ${package}/weft-hdf5 SYMBOLIC)
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/weft weft/*.*)
foreach(module ${modules})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/weft/${module} ${package}/${module} SYMBOLIC)
endforeach()

if(SKBUILD)
  # An empty library that links HDF5. Through it auditwheel finds HDF5 to bundle,
  # and weft finds it again under the name that auditwheel gives it.
  file(CONFIGURE OUTPUT empty.cc CONTENT "")
  add_library(weft_hdf5 MODULE ${CMAKE_CURRENT_BINARY_DIR}/empty.cc)
  target_link_libraries(weft_hdf5 PRIVATE -Wl,--no-as-needed ${hdf5_LIBRARY})
  add_dependencies(weft_python weft_hdf5)
  install(TARGETS weft_python weft_hdf5 weft-hdf5 DESTINATION weft COMPONENT python)
endif()
