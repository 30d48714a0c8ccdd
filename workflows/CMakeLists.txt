groutflow_add_layer(workflows USES solver postproc
  LINKS MPI::MPI_CXX fmt::fmt $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
  PRECOMPILE fmt/format.h io/case/case_file.hpp map models/result.hpp)
groutflow_lower_optimisation(groutflow_workflows 1)

set(cases "${PROJECT_SOURCE_DIR}/cases")
file(GLOB files CONFIGURE_DEPENDS RELATIVE "${cases}"
     "${cases}/verification/*.yaml" "${cases}/field/nanjing-t2.yaml")
set(shipped_cases "")
foreach(file IN LISTS files)
  file(READ "${cases}/${file}" text)
  string(APPEND shipped_cases "{\"${file}\", R\"yaml(${text})yaml\"},\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${cases}/${file}")
endforeach()
configure_file(verify/shipped_cases.cpp.in shipped_cases.cpp @ONLY)
target_sources(groutflow_workflows PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/shipped_cases.cpp")
