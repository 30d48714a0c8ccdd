groutflow_add_layer(solver USES models LINKS PkgConfig::PETSC MPI::MPI_CXX fmt::fmt FFTW::mpi
                    $<BUILD_INTERFACE:Boost::boost> PRECOMPILE models/case.hpp models/result.hpp petscsys.h)
