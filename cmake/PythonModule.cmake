# Finds what the Python module needs, and sets groutflow_has_python.

set(GROUTFLOW_PYTHON_MODULE AUTO CACHE STRING
    "Build the Python module: ON, OFF, or AUTO if Python, NumPy and pybind11 are found")

# Sets `result` to the interpreter in GROUTFLOW_PYTHON, or else to the first that can import the
# `modules`. The first Python on the path may be one without the system's packages.
function(groutflow_find_python result modules)
  find_program(path_python NAMES python3)
  set(candidates ${path_python} /usr/bin/python3)
  if(GROUTFLOW_PYTHON)
    set(candidates ${GROUTFLOW_PYTHON})
  endif()
  set(${result} "" PARENT_SCOPE)
  foreach(candidate IN LISTS candidates)
    execute_process(COMMAND ${candidate} -c "import sys, ${modules}; print(sys.executable)"
                    RESULT_VARIABLE missing OUTPUT_VARIABLE found OUTPUT_STRIP_TRAILING_WHITESPACE
                    ERROR_QUIET)
    if(missing EQUAL 0)
      set(${result} "${found}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

set(groutflow_has_python OFF)
if(NOT GROUTFLOW_PYTHON_MODULE)
  return()
endif()

set(lacking "a Python with NumPy (name one in GROUTFLOW_PYTHON)")
groutflow_find_python(Python_EXECUTABLE numpy)
if(Python_EXECUTABLE)
  set(lacking "Python 3.10 or later, with its headers")
  find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
endif()
if(Python_FOUND)
  set(lacking "pybind11 2.9 or later")
  execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir
                  OUTPUT_VARIABLE pybind11_hint OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  set(PYBIND11_NOPYTHON ON) # only its headers are used
  find_package(pybind11 2.9 CONFIG QUIET HINTS "${pybind11_hint}")
endif()

if(pybind11_FOUND)
  set(groutflow_has_python ON)
elseif(GROUTFLOW_PYTHON_MODULE STREQUAL "AUTO")
  message(NOTICE "The Python module is left out: it needs ${lacking}.")
else()
  message(FATAL_ERROR "The Python module needs ${lacking}.")
endif()
