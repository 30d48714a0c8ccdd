groutflow_add_layer(models USES numerics LINKS fmt::fmt $<BUILD_INTERFACE:Boost::boost>)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS GROUTFLOW_VERSION="${PROJECT_VERSION}")
