#pragma once

#include "workflows/verify/benchmarks.hpp"

// What the lists of benchmarks are written in.
namespace groutflow::verify {

using Expectations = std::vector<Expectation>;

Expectation final_value(std::string quantity, double Sample::*value, double reference,
                        double tolerance);

/// A benchmark whose references do not depend on the case.
Benchmark tabulated(std::string name, std::string file, std::vector<std::string> overrides,
                    Expectations expectations);

/// Something that must hold: `fault` says by how much it does not, relatively.
Expectation holds(std::string quantity, const Measure& fault, double tolerance);

void add_elastic_benchmarks(std::vector<Benchmark>& all);
/// Some are radial ones of `all`, put on a plane.
void add_planar_benchmarks(std::vector<Benchmark>& all);

/// The set pressure, over that at which the grout enters.
inline double drive(const Case& c) { return c.injection.ceilings.pressure - c.entry_pressure(); }

}  // namespace groutflow::verify
