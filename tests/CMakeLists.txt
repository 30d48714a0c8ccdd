find_package(Catch2 REQUIRED)

set(layers numerics models io solver postproc workflows)
list(TRANSFORM layers APPEND /*.cpp OUTPUT_VARIABLE patterns)
file(GLOB sources CONFIGURE_DEPENDS support/*.cpp ${patterns})
add_executable(unit_tests ${sources})
groutflow_set_options(unit_tests)
groutflow_expose_headers(unit_tests tests)
target_link_libraries(unit_tests PRIVATE groutflow::workflows Catch2::Catch2 fmt::fmt ZLIB::ZLIB)
target_compile_definitions(unit_tests PRIVATE GROUTFLOW_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# The tests spend their time in the library, and Catch2's macros are slow to optimise.
target_compile_options(unit_tests PRIVATE -O0)
# An unexpected exception then ends its test case, and not just its assertion.
target_compile_definitions(unit_tests PRIVATE CATCH_CONFIG_FAST_COMPILE)
groutflow_precompile_headers(unit_tests fmt/format.h io/case/case_file.hpp tests/support/catch.hpp)
# This one includes Catch2 with other settings.
groutflow_compile_by_folder(unit_tests support/catch_runner.cpp)
set_source_files_properties(support/catch_runner.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
if(GROUTFLOW_SANITIZE)
  # Open MPI keeps memory to the end, in plug-ins that are gone by then. cli.leaks asks PETSc itself.
  set(sanitizers "ASAN_OPTIONS=detect_leaks=0;GROUTFLOW_SLOWDOWN=10")
endif()
foreach(layer IN LISTS layers)
  add_test(NAME ${layer} COMMAND unit_tests "[${layer}]")
  set_tests_properties(${layer} PROPERTIES ENVIRONMENT "${sanitizers}")
endforeach()

groutflow_find_python(python "h5py, pytest")
if(NOT python)
  message(FATAL_ERROR "The tests need a Python with pytest and h5py. Name it in GROUTFLOW_PYTHON.")
endif()

file(GLOB drivers CONFIGURE_DEPENDS cli/test_*.py)
if(NOT GROUTFLOW_FULL_TESTS)
  list(FILTER drivers EXCLUDE REGEX
       "test_(paraview|install|benchmarks|range|manual|schema|python_hosts|[a-z_]*reference_programs)")
endif()
execute_process(COMMAND ${python} -c "import sys; print(sys.version_info.minor, end='')"
                OUTPUT_VARIABLE tests_minor)
if(GROUTFLOW_SANITIZE OR NOT groutflow_has_python OR NOT tests_minor EQUAL Python_VERSION_MINOR)
  message(NOTICE "The Python module is not tested: it is not built for ${python}.")
  list(FILTER drivers EXCLUDE REGEX "test_python")
endif()
foreach(driver IN LISTS drivers)
  get_filename_component(name ${driver} NAME_WE)
  string(REPLACE "test_" "cli." name ${name})
  add_test(NAME ${name} COMMAND ${python} -B -m pytest -q -p no:cacheprovider ${driver})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT
    "GROUTFLOW=$<TARGET_FILE:groutflow>;MPIEXEC=${MPIEXEC_EXECUTABLE};${sanitizers}")
endforeach()
# Ranks spin while they wait, so they need the cores to themselves.
set_tests_properties(cli.losses cli.planar cli.planar_crack cli.ranks cli.restart cli.slurm
  cli.stored_runs cli.sweep cli.work_sharing PROPERTIES RUN_SERIAL ON)
if(GROUTFLOW_FULL_TESTS)
  set_tests_properties(cli.benchmarks PROPERTIES RUN_SERIAL ON)
  set_tests_properties(cli.install cli.manual PROPERTIES COST 1000) # the longest start first
endif()
