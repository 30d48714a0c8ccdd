# The package is put together in python/groutflow of the build folder.
set(package "${CMAKE_CURRENT_BINARY_DIR}/groutflow")

file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
Python_add_library(groutflow_python MODULE WITH_SOABI ${sources})
set_target_properties(groutflow_python PROPERTIES OUTPUT_NAME _core CXX_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY "${package}")
groutflow_set_options(groutflow_python)
groutflow_lower_optimisation(groutflow_python 1)
groutflow_compile_by_folder(groutflow_python)
groutflow_expose_headers(groutflow_python python)
target_link_libraries(groutflow_python PRIVATE groutflow::workflows pybind11::headers)
# Another module in the process may have its own copy of fmt, say, whose symbols must not meet ours.
target_link_options(groutflow_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

file(GLOB scripts CONFIGURE_DEPENDS groutflow/*.py groutflow/*.pyi groutflow/py.typed)
file(MAKE_DIRECTORY "${package}")
foreach(path IN LISTS scripts ITEMS "${PROJECT_SOURCE_DIR}/cases")
  get_filename_component(name "${path}" NAME)
  file(CREATE_LINK "${path}" "${package}/${name}" SYMBOLIC)
endforeach()

# The folder depends on the prefix, which `cmake --install` and the packages choose later. Under /usr
# and /usr/local, Debian's Python looks in dist-packages.
set(GROUTFLOW_PYTHON_INSTALL_DIR "" CACHE STRING
    "Where the Python package is installed, from the prefix (default: where its Python looks)")
set(version ${Python_VERSION_MAJOR}.${Python_VERSION_MINOR})
install(CODE "
  set(python_dir \"${GROUTFLOW_PYTHON_INSTALL_DIR}\")
  if(python_dir STREQUAL \"\")
    set(python_dir lib/python${version}/site-packages)
    if(EXISTS /etc/debian_version AND CMAKE_INSTALL_PREFIX MATCHES \"/usr/?$\")
      set(python_dir lib/python3/dist-packages)
    elseif(EXISTS /etc/debian_version AND CMAKE_INSTALL_PREFIX MATCHES \"/usr/local/?$\")
      set(python_dir lib/python${version}/dist-packages)
    endif()
  endif()" COMPONENT python)
set(destination "\${python_dir}/groutflow")
install(TARGETS groutflow_python LIBRARY DESTINATION "${destination}" COMPONENT python)
install(FILES ${scripts} DESTINATION "${destination}" COMPONENT python)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/cases" DESTINATION "${destination}" COMPONENT python
        FILES_MATCHING PATTERN "*.yaml" PATTERN "*.csv")
