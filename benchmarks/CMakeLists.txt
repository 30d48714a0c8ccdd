add_executable(empty_petsc empty_petsc.cpp)
groutflow_set_options(empty_petsc)
target_link_libraries(empty_petsc PRIVATE PkgConfig::PETSC MPI::MPI_CXX)
