cmake_minimum_required(VERSION 3.20)
project(spread CXX)

find_package(groutflow REQUIRED)
foreach(program spread released)
  add_executable(${program} ${program}.cpp)
  target_link_libraries(${program} PRIVATE groutflow::groutflow)
endforeach()
