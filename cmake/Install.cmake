include(CMakePackageConfigHelpers)

add_library(groutflow_all INTERFACE)
add_library(groutflow::groutflow ALIAS groutflow_all)
set_target_properties(groutflow_all PROPERTIES EXPORT_NAME groutflow)
target_link_libraries(groutflow_all INTERFACE groutflow_workflows)
install(TARGETS groutflow_all EXPORT groutflow)

# The library's interface is these headers and those that they include. No other is installed.
set(headers io/case/case_file.hpp io/errors.hpp models/case.hpp models/result.hpp solver/solve.hpp
            solver/radial/solve.hpp solver/petsc/session.hpp solver/petsc/errors.hpp)
set(installed "")
while(headers)
  list(POP_FRONT headers header)
  if(header IN_LIST installed)
    continue()
  endif()
  list(APPEND installed ${header})
  get_filename_component(folder ${header} DIRECTORY)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/groutflow/${folder})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
  file(STRINGS ${header} includes REGEX "^#include \"")
  list(TRANSFORM includes REPLACE "^#include \"([^\"]+)\".*" "\\1")
  list(APPEND headers ${includes})
endwhile()

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/groutflow)
install(EXPORT groutflow NAMESPACE groutflow:: FILE Targets.cmake DESTINATION ${package_dir})
write_basic_package_version_file(groutflow-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/groutflow-config.cmake cmake/Dependencies.cmake
              ${PROJECT_BINARY_DIR}/groutflow-config-version.cmake DESTINATION ${package_dir})

install(DIRECTORY cases DESTINATION ${CMAKE_INSTALL_DATADIR}/groutflow
        FILES_MATCHING PATTERN "*.yaml" PATTERN "*.csv")
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN "__pycache__" EXCLUDE)

set(CPACK_GENERATOR TGZ)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_CONTACT "The groutflow developers")
set(CPACK_PACKAGE_VENDOR "The groutflow developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Open MPI needs its own programs to start, even on one rank.
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
if(groutflow_has_python)
  # The module loads only in the minor version of Python that it was built for.
  math(EXPR next_minor "${Python_VERSION_MINOR} + 1")
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
         ", python3 (>= 3.${Python_VERSION_MINOR}), python3 (<< 3.${next_minor}), python3-numpy")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-matplotlib, python3-pandas, python3-mpi4py")
endif()
set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "/build[^/]*/")
include(CPack)
