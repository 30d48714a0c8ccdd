#include "models/hole_case.hpp"

#include "models/surface/heave.hpp"

namespace groutflow {

std::size_t hole_count(const Case& c) { return c.plane ? c.plane->holes.size() : 1; }

Case hole_case(const Case& c, std::size_t hole) {
  if (!c.plane) return c;
  const Hole& own = c.plane->holes.at(hole);
  Case alone = c;
  Plane& plane = alone.plane.emplace(*c.plane);
  plane.holes = {Hole{own.name, 0, 0, own.delay, {}, {}}};
  alone.injection = own.injection.value_or(c.injection);
  if (own.stop) {
    Stops& stop = alone.stop;
    stop.time = own.stop->time ? own.stop->time : c.stop.time;
    stop.pressure = own.stop->pressure;
    stop.volume = own.stop->volume;
    stop.gin = own.stop->gin;
    stop.rate = own.stop->rate;
    stop.rate_duration = own.stop->rate_duration;
  }
  Ground& ground = alone.ground;
  const double below_origin = Burial(0, plane.dip).depth(own.x);
  const double rise = ground.water_density * gravity * below_origin +
                      plane.water_gradient[0] * own.x + plane.water_gradient[1] * own.y;
  ground.water_pressure += rise;
  if (ground.normal_stress) *ground.normal_stress += rise;
  if (ground.depth) *ground.depth += below_origin;
  if (ground.depth.value_or(1) <= 0) ground.depth.reset();
  return alone;
}

RunResult hole_run(const RunResult& run, std::size_t hole) {
  if (!run.plane) return run;
  const PlaneResult::Hole& own = run.plane->holes.at(hole);
  RunResult alone;
  alone.stop_reason = reason_at_end(run, hole);
  alone.peak_pressure = settled_peak_pressure(run.history, hole, own.end);
  for (const Sample& sample : run.history) {
    if (sample.time < own.start || own.start > own.end) continue;
    const HoleReading& reading = sample.holes.at(hole);
    Sample& seen = alone.history.emplace_back();
    seen.time = sample.time;
    seen.radius = reading.radius;
    seen.pressure = reading.pressure;
    seen.rate = reading.rate;
    seen.aperture = reading.aperture;
    seen.volume = reading.volume;
    seen.reynolds = reading.reynolds;
    seen.holes = {reading};
    if (sample.time >= own.end) break;
  }
  return alone;
}

}  // namespace groutflow
