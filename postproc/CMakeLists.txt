groutflow_add_layer(postproc USES io PRECOMPILE filesystem fmt/format.h models/case.hpp models/result.hpp
  LINKS fmt::fmt $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
groutflow_lower_optimisation(groutflow_postproc 1)
