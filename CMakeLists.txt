cmake_minimum_required(VERSION 3.22)
include(tools/dependencies.cmake)
weft_find_compiler()
project(weft VERSION 0.3.0 LANGUAGES CXX
        DESCRIPTION "Clusters bipartite graphs far larger than memory")

# A project that takes weft in for its library does not need CLI11.
find_package(CLI11 QUIET)
if(PROJECT_IS_TOP_LEVEL OR CLI11_FOUND)
  set(has_program ON)
endif()
option(WEFT_PROGRAM "Build the command line" ${has_program})
option(WEFT_PYTHON "Build the Python package" OFF)
option(WEFT_TESTS "Build the tests" OFF)
option(WEFT_BENCHMARKS "Build the benchmarks of one pass and of scaling" OFF)
option(WEFT_LARGE_UNITS "Compile each layer as one unit: less work, but on fewer cores" OFF)
option(WEFT_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The layers go into the shared library too, which shows only its public header.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
# -O3 is kept for the files with hot loops: elsewhere it only slows the build.
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

weft_find_dependencies()

# pip starts a compiler for each core, and a compiler can take a gigabyte.
if(SKBUILD)
  cmake_host_system_information(RESULT megabytes QUERY AVAILABLE_PHYSICAL_MEMORY)
  math(EXPR compilers "${megabytes} / 1024 + 1")
  set_property(GLOBAL PROPERTY JOB_POOLS compilers=${compilers})
  set(CMAKE_JOB_POOL_COMPILE compilers)
endif()

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers
                    $<$<BOOL:${WEFT_WERROR}>:-Werror>)
# The kernels keep vectors in arrays, which scalable targets do not allow.
add_compile_definitions(
  EIGEN_DONT_PARALLELIZE WEFT_VERSION="${PROJECT_VERSION}"
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|HWY_SSSE3)")

# A folder is compiled as one unit, or with WEFT_LARGE_UNITS a whole target. So a
# private name has to be unique in its layer.
function(weft_unite_folders target)
  if(WEFT_LARGE_UNITS)
    set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source ${ARGN})
    cmake_path(GET source PARENT_PATH folder)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# weft_layer(NAME FOLDERS ... LINKS ...) is a library of the folders' sources. It
# sees its own headers and those of the layers that it links, so a wrong-way
# include fails to build.
function(weft_layer name)
  cmake_parse_arguments(layer "" "" "FOLDERS;LINKS" ${ARGN})
  set(root ${PROJECT_BINARY_DIR}/layers/${name})
  foreach(folder ${layer_FOLDERS})
    file(GLOB_RECURSE found CONFIGURE_DEPENDS ${folder}/*.cc)
    list(APPEND layer_sources ${found})
    cmake_path(GET folder PARENT_PATH above)
    file(MAKE_DIRECTORY ${root}/${above})
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${root}/${folder} SYMBOLIC)
  endforeach()
  list(FILTER layer_sources EXCLUDE REGEX "/tools/cli/main.cc$")
  add_library(weft_${name} STATIC ${layer_sources})
  weft_unite_folders(weft_${name} ${layer_sources})
  target_include_directories(weft_${name} PUBLIC ${root})
  target_link_libraries(weft_${name} PUBLIC ${layer_LINKS})
endfunction()

weft_layer(io FOLDERS io
           LINKS absl::status absl::statusor absl::str_format absl::strings
           absl::flat_hash_map absl::btree TBB::tbb Threads::Threads hwy::hwy hwy::hwy_contrib
           nlohmann_json::nlohmann_json BZip2::BZip2 LibLZMA::LibLZMA ZLIB::ZLIB
           LibArchive::LibArchive absl::flat_hash_set nanoflann::nanoflann
           ${stxxl_LIBRARY} ${xxhash_LIBRARY} ${zstd_LIBRARY}
           ${OpenMP_CXX_LIBRARIES} ${CMAKE_DL_LIBS})
target_include_directories(weft_io SYSTEM PUBLIC ${hdf5_INCLUDE_DIR})
# The one public header that io/ owns: what a caller's tables implement.
set(io_public_headers ${PROJECT_SOURCE_DIR}/io/include)
target_include_directories(weft_io PUBLIC ${io_public_headers})

# HDF5 is not linked, but loaded when a file needs it: by its soname, or in a
# wheel through a library beside the module.
file(REAL_PATH ${hdf5_LIBRARY} hdf5_file)
string(REGEX MATCH "[^/]+\\.so\\.[0-9]+" hdf5_name ${hdf5_file})
if(SKBUILD)
  set(hdf5_name libweft_hdf5.so)
endif()
set_source_files_properties(io/read/matrices/hdf5_library.cc PROPERTIES
                            COMPILE_DEFINITIONS WEFT_HDF5_LIBRARY="${hdf5_name}")
weft_layer(engine FOLDERS engine LINKS weft_io Eigen3::Eigen)
weft_layer(algorithms FOLDERS algorithms
           LINKS weft_engine ${lemon_LIBRARY} ${metis_LIBRARY})
weft_layer(jobs FOLDERS tools/library LINKS weft_algorithms)

# The public headers, as weft/weft.h and without the rest of their folder.
set(public_headers ${PROJECT_BINARY_DIR}/layers/public)
file(MAKE_DIRECTORY ${public_headers})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/tools/library/weft ${public_headers}/weft SYMBOLIC)
target_include_directories(weft_jobs PUBLIC ${public_headers})

set_source_files_properties(io/convert/external_runs.cc PROPERTIES
                            COMPILE_OPTIONS ${OpenMP_CXX_FLAGS})
# Highway compiles each of these once for each SIMD target, so they stay alone.
# With a header precompiled at -O2, GCC ignores -O3 in Highway's targets.
set_source_files_properties(
  engine/kernels/dense.cc engine/kernels/filter.cc engine/kernels/sparse.cc
  engine/kernels/terms.cc engine/kernels/weights.cc io/store/plane_kernels.cc
  PROPERTIES COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O3> SKIP_PRECOMPILE_HEADERS ON)
# A file with options of its own leaves its unit, so only a release sets these.
if(CMAKE_BUILD_TYPE STREQUAL Release OR CMAKE_CONFIGURATION_TYPES)
  set_source_files_properties(
    engine/pass/panel.cc engine/pass/reweigh.cc engine/spectral/svd.cc
    engine/tall/dense.cc io/convert/edge_packing.cc io/convert/edge_run.cc
    io/read/encoding.cc io/read/text.cc io/store/tile_codec.cc
    PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3> SKIP_PRECOMPILE_HEADERS ON)
endif()
set_source_files_properties(tools/cli/command_line.cc PROPERTIES COMPILE_OPTIONS -O0)

if(CMAKE_CXX_FLAGS MATCHES -fsanitize=address,undefined)
  # UBSan's checks of each pointer take two fifths of a sanitized build. Only io/,
  # which interprets raw bytes, keeps them; ASan still checks every access.
  target_compile_options(weft_io INTERFACE
                         -fno-sanitize=alignment,null,object-size,pointer-overflow)
  # oneTBB's flow graph casts each task once more after destroying it.
  target_compile_options(weft_io PUBLIC -fno-sanitize=vptr)
  # Under the sanitizers GCC warns of LEMON's own code.
  set_source_files_properties(algorithms/quality/matching.cc PROPERTIES COMPILE_OPTIONS
                              $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
endif()

# Parsing these headers is most of a first build.
set(common_headers <algorithm> <filesystem> <functional> <map> <memory> <mutex>
                   <span> <string> <vector> <absl/status/statusor.h>
                   <absl/strings/str_format.h>)
target_precompile_headers(weft_io PRIVATE ${common_headers})
target_precompile_headers(weft_engine PRIVATE ${common_headers} <Eigen/Core>)
target_precompile_headers(weft_algorithms REUSE_FROM weft_engine)
target_precompile_headers(weft_jobs REUSE_FROM weft_engine)
set_source_files_properties(io/convert/external_runs.cc tools/cli/command_line.cc
                            PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

if(WEFT_PROGRAM)
  # The command line is a client of the library. It sees the public headers and
  # io/, and no method, job or result.
  weft_layer(cli FOLDERS tools/cli LINKS weft_io)
  target_include_directories(weft_cli PUBLIC ${public_headers})
  target_link_libraries(weft_cli PRIVATE CLI11::CLI11 INTERFACE weft_jobs)
  target_precompile_headers(weft_cli REUSE_FROM weft_io)
  add_executable(weft tools/cli/main.cc)
  target_link_libraries(weft PRIVATE weft_cli)
endif()
include(tools/library/package.cmake)
if(WEFT_PYTHON)
  add_subdirectory(tools/python)
endif()

if(WEFT_BENCHMARKS)
  find_library(graphblas_LIBRARY graphblas REQUIRED)
  add_executable(pass_bench tools/bench/pass_bench.cc)
  target_link_libraries(pass_bench PRIVATE weft_cli ${graphblas_LIBRARY})
  target_compile_options(pass_bench PRIVATE -O3)
  add_executable(scaling_bench tools/bench/scaling_bench.cc)
  target_link_libraries(scaling_bench PRIVATE weft_jobs)
endif()

if(WEFT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
