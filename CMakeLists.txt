cmake_minimum_required(VERSION 3.20)
project(groutflow VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Finite-volume solver for grout spread in fractures")

option(GROUTFLOW_TESTS "Build the tests and benchmarks" OFF)
option(GROUTFLOW_FULL_TESTS "Also test with ParaView, the package, the range campaign and the benchmarks" OFF)
option(GROUTFLOW_FUZZ "Build the readers' fuzzer, with Clang and its sanitizers" OFF)
option(GROUTFLOW_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(GROUTFLOW_UNITY "Compile each folder as one unit: quicker at first, slower after an edit" ON)
option(GROUTFLOW_STRICT "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# An installed program finds libraries that were loaded as modules.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
# Otherwise CMake pads the search path with an empty entry, which is the working folder.
set(CMAKE_BUILD_WITH_INSTALL_RPATH ON)

if(GROUTFLOW_SANITIZE OR GROUTFLOW_FUZZ)
  add_compile_options(-g1 -fsanitize=address,undefined,float-cast-overflow
                      -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()
if(GROUTFLOW_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/BuildDependencies.cmake)
include(cmake/Layers.cmake)

add_subdirectory(numerics)
add_subdirectory(models)
add_subdirectory(solver)
add_subdirectory(io)
add_subdirectory(postproc)
add_subdirectory(workflows)
add_subdirectory(cli)
include(cmake/Install.cmake)

if(GROUTFLOW_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
if(GROUTFLOW_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
endif()
