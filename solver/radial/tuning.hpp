#pragma once

#include <cstddef>

// The numerical constants of the radial solver, each with its reason. None is a material property.
namespace groutflow::radial::tuning {

// Meshes

/// The mesh is refined until the estimated errors are under these. The take goes with the second
/// or third power of the radius, and the time to a stop with about the same.
inline constexpr double radius_tolerance = 1.5e-3;
inline constexpr double take_tolerance = 4e-3;
/// A run warns of an estimated error over this.
inline constexpr double warned_error = 0.01;
/// How often the cells are doubled at most. Elastic walls cost the cube of the cells.
inline constexpr int most_doublings = 3;
inline constexpr int most_elastic_doublings = 2;
/// A run that has needed this many of Newton's iterations, some fifty times the usual, is not
/// refined: that could take minutes.
inline constexpr int most_iterations_to_refine = 20'000;
/// A run on another mesh is given up after this many of Newton's iterations, plus this multiple of
/// those on the last mesh. It needs under twice as many unless it has stagnated.
inline constexpr int base_iterations = 4000;
inline constexpr int iteration_factor = 6;

// The start-up phase

/// A run lasts at least this many times its start-up phase, so that little of it goes unrecorded.
inline constexpr double least_run = 30;
/// A step that fails says nothing of the right length, so the phase is cut by much. If the spread
/// slows, the phase is made to end so many times sooner than that, where it still grows freely.
inline constexpr double start_up_cut_after_failure = 1000;
inline constexpr double start_up_cut_after_slowing = 100;
/// s. What fails, or meets a stop, within so short a phase will do so in any.
inline constexpr double shortest_start_up = 1e-9;
/// Each try makes the phase at least ten times shorter, so this many span any time scale.
inline constexpr int most_start_ups = 12;
/// s. A rigid joint that passes its normal stress sooner than this after the start is not timed
/// more closely, since nothing follows from it.
inline constexpr double early_jacking = 1e-3;

// The length of a step

/// Steps to a run, at least, so that its history plots smoothly.
inline constexpr int least_steps = 20;
/// The usual safety factor of an embedded error estimate, and the bounds on a step's change.
inline constexpr double step_safety = 0.85;
inline constexpr double least_step_factor = 0.02;
inline constexpr double greatest_step_factor = 5;
/// By how much a step is shortened when Newton's method does not converge on it.
inline constexpr double unsolved_factor = 0.25;
/// No step may err by more than this, even where its error has time to fade.
inline constexpr double loosest_tolerance = 0.02;
/// A step may be stretched by this factor to reach a forced time.
inline constexpr double last_step_factor = 1.05;
/// The first step after a discontinuity is of first order, so it is kept to this fraction of the
/// time so far, or of the period that begins.
inline constexpr double restart_fraction = 1e-5;
/// Steps shorter than this fraction of the time since the last discontinuity are lost in its
/// rounding.
inline constexpr double shortest_fraction = 1e-14;
/// A solution that needs steps under this fraction of that time, or this many tries, has a
/// discontinuity of its own.
inline constexpr double stuck_fraction = 1e-6;
inline constexpr int attempts_before_restart = 7;
/// If no shorter step converges after a discontinuity, steps that are longer by this factor are
/// tried, up to the second factor.
inline constexpr double longer_step_factor = 30;
inline constexpr double greatest_lengthening = 1000;
/// Tries at one step. After that many, it is shorter than the rounding of the time.
inline constexpr int most_attempts = 30;
/// A run has stagnated after so many steps, or rejected steps. Both grow with its cells and forced
/// times.
inline constexpr int most_steps = 500'000;
inline constexpr int most_rejections = 1000;
/// Under this activity() the grout is as good as at rest, and steps are backward Euler's.
inline constexpr double backward_euler_activity = 1e-7;

// Events

/// An event has happened once its excess is within this of zero: a stop is met to ten digits.
inline constexpr double event_precision = 1e-10;
/// The pump keeps its ceiling until another is passed by this, which is the tolerance of Newton's
/// method, so that it cannot chatter.
inline constexpr double switch_margin = 1e-7;
/// The relative error of a rate, which must not reset the timer of stop.rate.
inline constexpr double rate_noise = 1e-6;
/// An event is put no nearer to a step's start than this fraction of the step, or than the second
/// after a discontinuity, where the limit of a vanishing step is singular.
inline constexpr double nearest_event = 1e-9;
inline constexpr double nearest_event_after_discontinuity = 1e-3;
/// A smooth event is located in fewer trials than this. Any other is located to this fraction of
/// the step.
inline constexpr int trials_for_smooth_event = 12;
inline constexpr double discontinuity_width = 1e-5;
/// An event counts as hidden inside a step if a Runge-Kutta stage passes it by this, and the ends
/// keep as clear of it. The inner stages are solved less closely than the last.
inline constexpr double hidden_event = 1e-5;

// Newton's method

/// A shorter step cures a slow solve more cheaply than more iterations, except after a
/// discontinuity: the pressures and flows of a stiff fracture change by much however short the
/// step.
inline constexpr int most_iterations = 20;
inline constexpr int most_iterations_after_discontinuity = 60;
/// The greatest factor by which an aperture or the grouted area changes in one update. The flow
/// goes with the cube of the aperture, so the Jacobian says little beyond it.
inline constexpr double greatest_change = 4;
/// The fraction of the injected volume that moves as a plug is loaded to its yield stress. It gives
/// the plug a definite pressure, and is far under any error that matters.
inline constexpr double plug_compliance = 1e-9;
/// A crack that has stalled at its hole is started afresh if one short step injects this many times
/// its volume. What it held before is then of no account.
inline constexpr double fresh_start_volume = 50;

// Mixes

/// A mix that fills less than this share of a segment is a sliver, and a consistency over the
/// second, in Pa s^n, is softened there. The boundary of a mix that has set moves on by that share
/// at most.
inline constexpr double sliver_share = 1e-3;
inline constexpr double sliver_consistency = 1e3;

// Losses to the walls

/// The first step loses nothing. The losses then set in smoothly over this many times its length,
/// which is a thousandth of the start-up phase.
inline constexpr double loss_onset = 10;
/// The record of the loss has at most this many rings in each cell.
inline constexpr std::size_t loss_rings_in_cell = 3;
/// A wall with no cake would take water without bound. It resists as if it had this fraction of the
/// cake at the hole, which changes the loss by about the square of that.
inline constexpr double fresh_wall = 0.01;
/// It also resists at least as the cake would that this fraction of the greatest pressure so far
/// builds in the step. Its loss would otherwise go with the root of the pressure, and Newton's
/// method would cycle round the infinite slope at zero.
inline constexpr double linear_filtration = 1e-4;
/// A crack advances only while its tip is this many times as wide as a closed one.
inline constexpr double open_tip = 3;
/// Walls that have closed keep a channel of this fraction of the greatest aperture so far, so that
/// the flow in it is defined.
inline constexpr double residual_channel = 1e-4;
/// The hole counts as clogged once its channel is this fraction of that aperture. It must be above
/// the last, at which the cake stops growing.
inline constexpr double clogged_channel = 3e-4;
/// Cakes that have met elsewhere have clogged the fracture once the rate, kept up for as long again
/// as the run so far, would add less than this fraction to the take.
inline constexpr double clogged_activity = 1e-3;
/// A split that narrows from one cell to the next by more than a wedge does has the edge of its
/// open part in the second cell. These are the fractions of the wedge's aperture under which the
/// flow into that cell, and its leak-off, take that into account. No advancing tip is as steep.
inline constexpr double edge_for_flow = 0.7;
inline constexpr double edge_for_leak_off = 0.4;
/// One Newton update may open a closed channel to this many times the residual one.
inline constexpr double reopening = 100;
/// A cell that can spare no more grout is held at its limit to about this fraction. At zero its
/// equation would lose the flows, which the elimination needs.
inline constexpr double limit_softness = 1e-5;
/// The weight in a step's error of the miss in the predicted labels of the parcels. That miss does
/// not add up, because the labels are traced again after each step.
inline constexpr double label_error_weight = 0.03;

// Several joints

/// A split starts once the hole's pressure has passed its breakdown pressure by this fraction. At
/// that pressure itself it would take nothing, and have no cells.
inline constexpr double start_margin = 1e-6;
/// Its first step then injects this fraction of the cube of the hole's radius: far too little to
/// matter, but enough to span a mesh.
inline constexpr double first_volume = 1e-9;
/// In the first step of a run at a set pressure, it starts at that pressure instead, if that is
/// over its breakdown pressure by this fraction.
inline constexpr double clear_start_margin = 1e-3;
/// The step after one in which the joints were solved apart is this fraction of it, because it is
/// of first order and must not change the youngest joint by much.
inline constexpr double step_after_start = 0.05;
/// Newton's method gets this many more iterations, for joints that close or open on the way.
inline constexpr int iterations_for_closing = 10;
/// A joint's error of take is judged against its own take, or this share of the stage's if greater.
inline constexpr double least_share_of_take = 0.01;

}  // namespace groutflow::radial::tuning
