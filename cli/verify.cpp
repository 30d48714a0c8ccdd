#include "workflows/verify/verify.hpp"

#include "cli/commands.hpp"
#include "cli/console.hpp"

namespace groutflow::cli {

int verify(const Arguments& arguments) {
  return with_petsc(arguments.petsc_options, [&arguments](const Ranks& ranks) {
    std::vector<verify::Outcome> outcomes;
    bool passed = true;
    for (const verify::Benchmark& benchmark : verify::benchmarks()) {
      if (ranks.root()) show_progress(benchmark.name);
      passed &= outcomes.emplace_back(verify::run_benchmark(benchmark, ranks)).passed();
    }
    show_progress("");
    if (ranks.root())
      print(arguments.json ? verify::json_report(outcomes) : verify::plain_report(outcomes));
    return passed ? done : failed;
  });
}

}  // namespace groutflow::cli
