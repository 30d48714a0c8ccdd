# yaml-cpp 0.8 renamed its target.
set(yaml yaml-cpp)
if(TARGET yaml-cpp::yaml-cpp)
  set(yaml yaml-cpp::yaml-cpp)
endif()
# Sections of a case share the names of their keys, such as `rate`.
file(GLOB sections case/*.cpp)
groutflow_add_layer(io USES models SEPARATE ${sections} PRECOMPILE deque filesystem fmt/format.h list map
  LINKS ${yaml} HDF5::HDF5 MPI::MPI_CXX fmt::fmt pugixml::pugixml UDUNITS::udunits Iconv::Iconv
        PkgConfig::UCHARDET ZLIB::ZLIB TIFF::optional LIBZIP::optional $<BUILD_INTERFACE:Boost::boost>)
groutflow_lower_optimisation(groutflow_io 1)
