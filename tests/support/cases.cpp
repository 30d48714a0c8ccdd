#include "tests/support/cases.hpp"

#include <stdexcept>

#include "io/case/case_file.hpp"
#include "solver/solve.hpp"

namespace groutflow::test {

Case rigid_case(const Overrides& overrides) {
  return parse_case(
             "borehole: {radius: 30 mm}\n"
             "fracture: {model: rigid, aperture: 0.2 mm}\n"
             "grout: {viscosity: 25 mPa s}\n",
             "rigid.yaml", overrides)
      .definition;
}

Case bed_case(const Overrides& overrides) {
  return parse_case(
             "borehole: {radius: 50 mm}\n"
             "ground: {normal_stress: 100 kPa}\n"
             "fracture: {model: bed, soil: constant, bed_coefficient: 50 MPa/m}\n"
             "grout: {viscosity: 50 mPa s}\n",
             "bed.yaml", overrides)
      .definition;
}

RunResult solved(const Case& c) {
  RunResult result = solve(c, Ranks::alone());
  if (!completed(result.stop_reason)) throw std::runtime_error("the run failed " + result.remark);
  return result;
}

Sample final_state(const Case& c) { return solved(c).history.back(); }

const Sample& sample_at(const RunResult& result, double time) {
  for (const Sample& sample : result.history) {
    if (sample.time == time) return sample;
  }
  throw std::runtime_error("no step ends at " + std::to_string(time) + " s");
}

std::string limits_in_turn(const RunResult& result) {
  std::string text(name(result.history.front().limit));
  for (std::size_t i = 1; i < result.history.size(); ++i) {
    const Limit limit = result.history[i].limit;
    if (limit != result.history[i - 1].limit) text.append(" ").append(name(limit));
  }
  return text;
}

}  // namespace groutflow::test
