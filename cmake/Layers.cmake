function(groutflow_set_options target)
  if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    return()
  endif()
  target_compile_options(${target} PRIVATE -fno-math-errno -fno-trapping-math -ffp-contract=off
    -fno-semantic-interposition # or position-independent code could not be inlined
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wold-style-cast
    -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough
    $<$<BOOL:${GROUTFLOW_STRICT}>:-Werror>)
endfunction()

# Most of a file's compile time would go to the standard headers. ARGN are further headers that
# nearly all of the target's files include. CMAKE_DISABLE_PRECOMPILE_HEADERS turns this off.
function(groutflow_precompile_headers target)
  set(standard algorithm array cmath functional memory numeric optional span string variant vector)
  list(APPEND standard ${ARGN})
  list(TRANSFORM standard REPLACE "(.+)" "<\\1>")
  target_precompile_headers(${target} PRIVATE ${standard})
endfunction()

# A unity build: the files of each folder are compiled as one, so that the templates that they share
# are instantiated once. Names in their unnamed namespaces must therefore differ. ARGN are files
# that are left out.
function(groutflow_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${GROUTFLOW_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(folder "${source}" DIRECTORY)
    file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}" "${folder}")
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  # GCC takes each file for a header, whose classes must not hold types of an unnamed namespace.
  if(GROUTFLOW_UNITY AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    target_compile_options(${target} PRIVATE -Wno-subobject-linkage)
  endif()
endfunction()

# Code that handles text, or calls the solver, is no faster for -O3 and compiles far sooner without.
function(groutflow_lower_optimisation target level)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O${level}>)
  endif()
endfunction()

# Makes the library groutflow::<layer> from the current folder. It sees the headers of the layers
# that it USES and no others, so an include against the flow of data does not compile.
function(groutflow_add_layer layer)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" "USES;LINKS;PRECOMPILE;SEPARATE")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  set(target groutflow_${layer})
  add_library(${target} STATIC ${sources})
  add_library(groutflow::${layer} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${layer} POSITION_INDEPENDENT_CODE ON)
  groutflow_set_options(${target})
  groutflow_precompile_headers(${target} ${given_PRECOMPILE})
  groutflow_compile_by_folder(${target} ${given_SEPARATE})
  groutflow_expose_headers(${target} ${layer})
  target_compile_features(${target} PUBLIC cxx_std_20)
  list(TRANSFORM given_USES PREPEND groutflow_)
  target_link_libraries(${target} PUBLIC ${given_USES} PRIVATE ${given_LINKS})

  install(TARGETS ${target} EXPORT groutflow ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR})
endfunction()

function(groutflow_expose_headers target layer)
  set(view "${PROJECT_BINARY_DIR}/layers/${layer}")
  file(MAKE_DIRECTORY "${view}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${view}/${layer}" SYMBOLIC)
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${view}>"
                             "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/groutflow>")
endfunction()
