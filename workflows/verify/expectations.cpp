#include "workflows/verify/expectations.hpp"

namespace groutflow::verify {

Expectation final_value(std::string quantity, double Sample::*value, double reference,
                        double tolerance) {
  return {std::move(quantity),
          [value](const Case&, const RunResult& run) { return run.history.back().*value; },
          reference, tolerance};
}

Benchmark tabulated(std::string name, std::string file, std::vector<std::string> overrides,
                    Expectations expectations) {
  return {std::move(name), std::move(file), std::move(overrides),
          [values = std::move(expectations)](const Case&) { return values; }};
}

Expectation holds(std::string quantity, const Measure& fault, double tolerance) {
  return {std::move(quantity),
          [fault](const Case& c, const RunResult& run) { return 1 + fault(c, run); }, 1, tolerance};
}

}  // namespace groutflow::verify
