# The libraries that groutflow links to. The installed package reads this file too.

set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "groutflow uses MPI's C interface")
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)

# PETSc describes itself to pkg-config, under PETSC_DIR or PETSC_DIR/PETSC_ARCH.
foreach(variable PETSC_DIR PETSC_ARCH)
  if(NOT ${variable})
    set(${variable} "$ENV{${variable}}")
  endif()
endforeach()
if(PETSC_DIR)
  set(ENV{PKG_CONFIG_PATH}
      "${PETSC_DIR}/${PETSC_ARCH}/lib/pkgconfig:${PETSC_DIR}/lib/pkgconfig:$ENV{PKG_CONFIG_PATH}")
endif()
pkg_search_module(PETSC IMPORTED_TARGET PETSc>=3.18 petsc>=3.18)
if(NOT PETSC_FOUND)
  message(FATAL_ERROR "PETSc 3.18 or later was not found. Load its module, or set PETSC_DIR.")
endif()

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 1.10.7  REQUIRED COMPONENTS C)
find_package(fmt REQUIRED)
find_package(pugixml REQUIRED)
find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)
find_package(yaml-cpp 0.7 REQUIRED)
pkg_check_modules(UCHARDET REQUIRED IMPORTED_TARGET uchardet)

# Only elastic walls in a plane need FFTW. Its MPI part ships no description of itself.
find_path(FFTW_INCLUDE_DIR fftw3-mpi.h HINTS ${PETSC_INCLUDE_DIRS})
find_library(FFTW_LIBRARY fftw3 HINTS ${PETSC_LIBRARY_DIRS})
find_library(FFTW_MPI_LIBRARY fftw3_mpi HINTS ${PETSC_LIBRARY_DIRS})
if(NOT TARGET FFTW::mpi)
  add_library(FFTW::mpi INTERFACE IMPORTED)
  if(FFTW_INCLUDE_DIR AND FFTW_LIBRARY AND FFTW_MPI_LIBRARY)
    set_target_properties(FFTW::mpi PROPERTIES
      INTERFACE_LINK_LIBRARIES "${FFTW_MPI_LIBRARY};${FFTW_LIBRARY}"
      INTERFACE_INCLUDE_DIRECTORIES "${FFTW_INCLUDE_DIR}"
      INTERFACE_COMPILE_DEFINITIONS GROUTFLOW_HAS_FFTW)
  else()
    message(STATUS "FFTW with MPI was not found: a plane cannot have elastic walls.")
  endif()
endif()

# Only aperture maps that are images need libtiff.
find_package(TIFF QUIET)
if(NOT TARGET TIFF::optional)
  add_library(TIFF::optional INTERFACE IMPORTED)
  if(TIFF_FOUND)
    set_target_properties(TIFF::optional PROPERTIES INTERFACE_LINK_LIBRARIES TIFF::TIFF
      INTERFACE_COMPILE_DEFINITIONS GROUTFLOW_HAS_TIFF)
  else()
    message(STATUS "libtiff was not found: an aperture map cannot be a TIFF.")
  endif()
endif()

# Only workbooks need libzip.
pkg_check_modules(LIBZIP QUIET IMPORTED_TARGET libzip)
if(NOT TARGET LIBZIP::optional)
  add_library(LIBZIP::optional INTERFACE IMPORTED)
  if(LIBZIP_FOUND)
    set_target_properties(LIBZIP::optional PROPERTIES INTERFACE_LINK_LIBRARIES PkgConfig::LIBZIP
      INTERFACE_COMPILE_DEFINITIONS GROUTFLOW_HAS_LIBZIP)
  else()
    message(STATUS "libzip was not found: a table cannot be a workbook.")
  endif()
endif()

# UDUNITS ships no description of itself.
find_path(UDUNITS_INCLUDE_DIR udunits2.h PATH_SUFFIXES udunits2 REQUIRED)
find_library(UDUNITS_LIBRARY udunits2 REQUIRED)
if(NOT TARGET UDUNITS::udunits)
  add_library(UDUNITS::udunits UNKNOWN IMPORTED)
  set_target_properties(UDUNITS::udunits PROPERTIES
    IMPORTED_LOCATION "${UDUNITS_LIBRARY}" INTERFACE_INCLUDE_DIRECTORIES "${UDUNITS_INCLUDE_DIR}")
endif()
