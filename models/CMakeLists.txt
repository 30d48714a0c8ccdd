groutflow_add_layer(models LINKS $<BUILD_INTERFACE:Boost::boost>)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS GROUTFLOW_VERSION="${PROJECT_VERSION}")
