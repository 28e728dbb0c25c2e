find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cc support/*.cc)
add_executable(weft_tests ${sources})
weft_unite_folders(weft_tests ${sources})
target_link_libraries(weft_tests PRIVATE weft_cli GTest::gmock_main)
target_include_directories(weft_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(
  weft_tests PRIVATE WEFT_PROGRAM="$<TARGET_FILE:weft>"
                     WEFT_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                     WEFT_BUILD_DIR="${PROJECT_BINARY_DIR}")
# The tests are quicker to run unoptimised than to optimise.
target_compile_options(weft_tests PRIVATE -O0)
target_precompile_headers(weft_tests PRIVATE ${common_headers} <Eigen/Core>
                          <gmock/gmock.h>)
add_dependencies(weft_tests weft)
if(TARGET weft_manual)
  add_dependencies(weft_tests weft_manual)
endif()
gtest_discover_tests(weft_tests DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 300)

if(WEFT_PYTHON)
  file(GLOB python_tests CONFIGURE_DEPENDS python/*_test.py)
  foreach(file ${python_tests})
    cmake_path(GET file STEM name)
    add_test(NAME Python.${name} COMMAND ${Python_EXECUTABLE} -B -m pytest -q ${file})
    set_tests_properties(Python.${name} PROPERTIES TIMEOUT 300 ENVIRONMENT
      "PYTHONPATH=${PROJECT_BINARY_DIR}/python;WEFT_PROGRAM=$<TARGET_FILE:weft>")
  endforeach()
endif()

# A test builds these as a project of their own. Here they are compiled for the linters.
add_library(weft_examples OBJECT outside/main.cc outside/from_memory.cc)
set_target_properties(weft_examples PROPERTIES UNITY_BUILD OFF)
target_link_libraries(weft_examples PRIVATE weft::weft)

# Without libFuzzer they are only compiled, so that they cannot rot.
foreach(name text tile)
  if(WEFT_FUZZERS)
    add_executable(${name}_fuzzer fuzz/${name}_fuzzer.cc)
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name}_fuzzer OBJECT fuzz/${name}_fuzzer.cc)
  endif()
  target_link_libraries(${name}_fuzzer PRIVATE weft_io)
endforeach()
