#include "solver/petsc/log.hpp"

#include <petscsys.h>

#include <array>
#include <vector>

#include "solver/petsc/handle.hpp"

namespace groutflow {
namespace {

/// In the order of LogEvent. PETSc's table has room for 16 letters.
constexpr std::array event_names{
    "RadialSolve",   "RadialMesh",  "RadialNewton",    "RadialAssembly", "RadialLinear",
    "RadialOutput",  "PlanarSolve", "PlanarStepSetUp", "PlanarResidual", "PlanarJacobian",
    "PlanarContact", "PlanarFront", "PlanarOutput",    "PlanarRegrid"};

std::vector<PetscLogEvent>& registered() {
  static std::vector<PetscLogEvent> events;
  return events;
}

PetscErrorCode begin(PetscLogEvent event) {
  return PetscLogEventBegin(event, nullptr, nullptr, nullptr, nullptr);
}

PetscErrorCode end(PetscLogEvent event) {
  return PetscLogEventEnd(event, nullptr, nullptr, nullptr, nullptr);
}

}  // namespace

void register_log_events() {
  PetscClassId family = 0;
  check(PetscClassIdRegister("groutflow", &family));
  registered().clear();
  for (const char* name : event_names)
    check(PetscLogEventRegister(name, family, &registered().emplace_back()));
}

// A fault in the profile must not end a run, so these two ignore PETSc's status.
LogScope::LogScope(LogEvent event) : event_(event) {
  if (!registered().empty())
    static_cast<void>(begin(registered()[static_cast<std::size_t>(event_)]));
}

LogScope::~LogScope() {
  if (!registered().empty()) static_cast<void>(end(registered()[static_cast<std::size_t>(event_)]));
}

}  // namespace groutflow
