groutflow_add_layer(postproc USES io
  LINKS fmt::fmt $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
