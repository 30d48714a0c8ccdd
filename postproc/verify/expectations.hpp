#pragma once

#include "postproc/verify/benchmarks.hpp"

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

}  // namespace groutflow::verify
