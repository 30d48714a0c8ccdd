# find_package(groutflow) gives the target groutflow::groutflow.
enable_language(C) # FindHDF5 compiles a C program
include("${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/Targets.cmake")
