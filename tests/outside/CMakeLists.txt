# A project of a user's. It takes weft from the git URL in WEFT_URL, or else
# from where it is installed.
cmake_minimum_required(VERSION 3.22)
project(outside CXX)

if(WEFT_URL)
  include(FetchContent)
  FetchContent_Declare(weft GIT_REPOSITORY ${WEFT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(weft)
else()
  find_package(weft REQUIRED)
endif()

add_executable(outside main.cc)
target_link_libraries(outside PRIVATE weft::weft)

add_executable(from_memory from_memory.cc)
target_link_libraries(from_memory PRIVATE weft::weft)
