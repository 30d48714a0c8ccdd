cmake_minimum_required(VERSION 3.20)
project(spread CXX)

find_package(groutflow REQUIRED)
add_executable(spread spread.cpp)
target_link_libraries(spread PRIVATE groutflow::groutflow)
