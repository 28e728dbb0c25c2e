# A unity build hides a missing include. This compiles alone each header that has
# no source file to do that.
file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     io/*.h engine/*.h algorithms/*.h tools/*.h)
list(FILTER headers EXCLUDE REGEX ^tools/python/)
foreach(header ${headers})
  cmake_path(REPLACE_EXTENSION header .cc OUTPUT_VARIABLE source)
  if(NOT EXISTS ${PROJECT_SOURCE_DIR}/${source})
    file(CONFIGURE OUTPUT alone/${source} CONTENT "#include \"${header}\"\n")
    list(APPEND lone_sources ${CMAKE_CURRENT_BINARY_DIR}/alone/${source})
  endif()
endforeach()
add_library(lone_headers OBJECT ${lone_sources})
target_link_libraries(lone_headers PRIVATE weft_cli)
