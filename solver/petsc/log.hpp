#pragma once

// Our own events in the profile that PETSc's -log_view prints.
namespace groutflow {

enum class LogEvent {
  radial_solve,
  radial_mesh,
  radial_newton,
  radial_assembly,
  radial_linear_solve,
  radial_output,
  planar_solve,
  planar_setup,
  planar_residual,
  planar_jacobian,
  planar_contact,
  planar_front,
  planar_output,
  planar_regrid,
};

/// Called once, as PETSc starts. Without it, scopes cost one test and log nothing.
void register_log_events();

/// Logs the time from its construction to its destruction.
class LogScope {
 public:
  explicit LogScope(LogEvent event);
  ~LogScope();
  LogScope(const LogScope&) = delete;
  LogScope& operator=(const LogScope&) = delete;
  LogScope(LogScope&&) = delete;
  LogScope& operator=(LogScope&&) = delete;

 private:
  LogEvent event_;
};

}  // namespace groutflow
