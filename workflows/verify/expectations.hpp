#pragma once

#include "workflows/verify/benchmarks.hpp"

// Helpers for defining benchmarks.
namespace groutflow::verify {

using Expectations = std::vector<Expectation>;

Expectation final_value(std::string quantity, double Sample::*value, double reference,
                        double tolerance);

/// A benchmark whose references do not depend on the case.
Benchmark tabulated(std::string name, std::string file, std::vector<std::string> overrides,
                    Expectations expectations);

/// Expects a condition to hold. `fault` returns its relative violation, which is zero if it holds.
Expectation holds(std::string quantity, const Measure& fault, double tolerance);

/// The volume by which the surface has risen at the end, over that by which the walls have opened.
double heaved_share(const Case& c, const RunResult& run);

void add_stage_benchmarks(std::vector<Benchmark>& all);
void add_loss_benchmarks(std::vector<Benchmark>& all);
void add_surface_benchmarks(std::vector<Benchmark>& all);
void add_elastic_benchmarks(std::vector<Benchmark>& all);
/// Some planar benchmarks are copies of radial ones, which `all` must already contain.
void add_planar_benchmarks(std::vector<Benchmark>& all);

/// The driving pressure: the pressure ceiling minus the pressure at which grout enters.
inline double drive(const Case& c) { return c.injection.ceilings.pressure - c.entry_pressure(); }

}  // namespace groutflow::verify
