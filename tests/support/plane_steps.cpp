#include "tests/support/plane_steps.hpp"

#include "solver/planar/front.hpp"
#include "solver/planar/pumps.hpp"
#include "solver/planar/stepper.hpp"

namespace groutflow::test {

planar::State stepped_to_area(const planar::Domain& domain, double area) {
  planar::State state = planar::initial_state(domain);
  update_wells(domain, state);
  planar::Stepper stepper(domain);
  while (state.area < area) {
    state = stepper.advance(state, next_pump_time(domain, state), infinity).value().state;
    update_wells(domain, state);
  }
  return state;
}

}  // namespace groutflow::test
