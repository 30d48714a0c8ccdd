#pragma once

#include <cstddef>

// The numerical constants of the planar solver, each with its reason. None is a material property.
namespace groutflow::planar::tuning {

// The length of a step

/// Cells by which the front should advance in a step. Only cells beside full ones can fill, so a
/// step that needs much more than one is rejected.
inline constexpr double usual_advance = 0.7;
inline constexpr double greatest_advance = 1.15;
/// Beyond this ratio of one step to the last, BDF2 would overshoot a state of rest.
inline constexpr double greatest_growth = 1.42;
/// Under this activity() the grout counts as at rest. Steps then use backward Euler, and grow fast.
inline constexpr double backward_euler_activity = 1e-4;
/// BDF2 loses accuracy where the step changes suddenly, so the last few before a forced time are
/// made equal. One may be stretched by this factor to reach that time.
inline constexpr int equal_steps = 3;
inline constexpr double last_step_factor = 1.1;
/// A run of known length takes at least this many steps, so that its history plots smoothly.
inline constexpr int least_steps = 20;
/// The most attempts at one step. That many halvings make it shorter than the time's rounding
/// error.
inline constexpr int most_attempts = 40;
/// The share of a hole's zone that its first step fills: little, as the rate is not known yet.
inline constexpr double first_fill = 0.02;

// Stops and the pump

/// The relative precision with which a step ends on a stop. The take is exact. The radius and the
/// pressure carry the error of the solve, and the other quantities ripple as each cell fills.
inline constexpr double volume_precision = 1e-6;
inline constexpr double smooth_precision = 1e-4;
inline constexpr double rough_precision = 1e-3;
/// If a quantity crosses its threshold discontinuously, the crossing is located to this share of
/// the step. Each trial is a whole solve.
inline constexpr double event_width = 1e-3;
/// The rate ripples by up to this share as cells fill, which must not reset the timer of stop.rate.
inline constexpr double rate_noise = 0.05;
/// The pump stays on its ceiling until another is exceeded by this share, so that it cannot
/// chatter.
inline constexpr double switch_margin = 1e-6;
/// Changes of the pumps' controls within one step, before a shorter step is tried.
inline constexpr int most_switches = 8;

// Regularisation of the equations

/// Under its yield stress the grout creeps by this share of its volume in a step, however long the
/// step. A plug so has a definite pressure, but no creep that grows with the time.
inline constexpr double plug_compliance = 1e-7;
/// The share by which the pressure's scale compresses the grout. It gives a definite pressure to a
/// body of grout that has no front.
inline constexpr double artificial_compressibility = 1e-10;
/// The share of all the grout that this compressibility may let a step force into a full pocket.
inline constexpr double most_compressed = 1e-8;
/// The cap on the mobility, in units of Step::unit_mobility. At a higher one, the pressure
/// differences that drive the flow would be lost in rounding.
inline constexpr double mobility_cap = 1e7;
/// The onset of flow is smoothed over a share of the yield stress: this factor times the
/// activity(), and `greatest_smoothing` at most. At a factor near 1, the creep that the smoothing
/// allows would keep the activity up, and so keep itself going.
inline constexpr double smoothing_by_activity = 0.1;
inline constexpr double greatest_smoothing = 0.005;
/// Apertures under this share of the typical one are contacts. They would pass a billionth as much.
inline constexpr double contact = 1e-3;

// Newton's method and its linear systems

/// A yield stress can need tens of iterations, as the unyielded region shrinks cell by cell.
inline constexpr int most_iterations = 100;
/// Unless the equations are linear, a closer linear solve than this saves no Newton iteration.
/// Between rigid walls the line search has an energy to go by, and bears a rougher update.
inline constexpr double least_linear_tolerance = 3e-3;
inline constexpr double least_rigid_tolerance = 4e-2;
/// The factor on the damping in a step's first iteration; the line search then adapts it. At 1 the
/// damping is as great as the mobility of grout that flows, and halves the first updates.
inline constexpr double first_damping = 0.03;
/// The iteration is given up when its residual has grown by this factor.
inline constexpr double divergence = 1e9;
/// The volume that a step may make or lose, against all the grout. The second applies where the
/// rounding of the pressures keeps it from falling any further.
inline constexpr double volume_tolerance = 1e-12;
inline constexpr double rounded_volume_tolerance = 1e-9;
/// A level of the geometric multigrid with fewer cells than the first is not worth its messages, so
/// every rank holds a copy of it. No such copy may have more cells than the second.
inline constexpr std::size_t least_shared_level = 1000;
inline constexpr std::size_t greatest_copied_level = 100'000;
/// Its coarse matrices are kept while solves take no more than the first number of iterations. Past
/// the second, as where channels are one cell wide, algebraic multigrid is quicker.
inline constexpr int quick_geometric = 2;
inline constexpr int slow_geometric = 25;
/// Algebraic multigrid's coarse grids cost about twelve iterations, so they are kept for longer.
inline constexpr int quick_algebraic = 10;
/// Near rest a yield-stress grout yields only along its flow, and this anisotropy slows multigrid.
/// Past this many iterations a direct solve is quicker, up to `most_factorised` cells.
inline constexpr int slow_algebraic = 20;
inline constexpr double most_factorised = 3e5;
/// After so many numberings, the next cheaper method is tried again.
inline constexpr int method_kept_for = 12;
/// A factorisation costs about forty solves with it, so it serves as the preconditioner of later
/// matrices while they take no more than this.
inline constexpr int quick_with_factors = 10;
/// By MUMPS, whose solves are slow, it costs about three.
inline constexpr int quick_with_mumps = 2;
/// Fresh grout that is enclosed by set grout makes the matrix numerically singular, and hypre then
/// fails. The diagonal is increased by this share to prevent that.
inline constexpr double diagonal_margin = 1e-13;

// The grid's extent, and the ranks' shares of it

/// The grid reaches at least this many cells past the grout. That is more than the level set's band
/// and a step's advance together, so no step feels the grid's edge.
inline constexpr int dry_margin = 8;
/// When it has to grow, it adds this share of the grout's width on each side.
inline constexpr double grid_growth = 0.04;
/// The work of a dry cell of the grid, against that of a wet one.
inline constexpr double dry_cell_weight = 0.05;
/// The work is shared again once the busiest rank's part of it has grown by this share.
inline constexpr double greatest_imbalance = 0.03;

// The front

/// A cell's volume may be negative by this share of its capacity before the front draws back.
inline constexpr double greatest_deficit = 0.25;
/// Walls that open keep this share of a cell's overflow. At a half, a thin film runs ahead of a
/// split.
inline constexpr double kept_by_walls = 0.75;
/// A cell that the front has left gives up any grout under this share of its capacity.
inline constexpr double residue = 1e-3;
/// Overflow passes through so many narrow cells in one step at most. The next step takes the rest.
inline constexpr int most_rounds = 3;

// Leak-off

/// A full cell's leak-off fades out under the first share of its last pressure, or the second of
/// the pressure's scale. The first eases Newton's method into a state of starvation over a few
/// steps.
inline constexpr double starved_fall = 0.5;
inline constexpr double starved_pressure = 1e-5;
/// A starved front cell keeps this share of what reaches it, so that its pressure stays definite.
inline constexpr double starved_advance = 0.02;
/// A crack that has drained stays open by this share of its take over its area.
inline constexpr double drained_opening = 1e-5;

// Elastic walls

/// The level set is a distance for this many cells on either side of the front.
inline constexpr double level_set_band = 4;
/// A step is repeated if the front ends this many cells from where it was expected, because the
/// cells of its tip were chosen for that place.
inline constexpr double greatest_miss = 0.6;
/// Newton's method ends once no opening changes by more than numerics.tolerance. Near rest that is
/// tightened, but never past this, which keeps it clear of rounding.
inline constexpr double least_crack_tolerance = 1e-8;
/// It also goes on until the step makes or loses no more than this share of all the grout.
inline constexpr double crack_volume_tolerance = 2e-11;
inline constexpr double crack_linear_tolerance = 1e-2;
inline constexpr int most_crack_iterations = 25;
/// The cells that a hole feeds lie wholly inside a crack that reaches this many cells from its
/// wall.
inline constexpr double seed_cells = 2.2;
/// Every cell needs an opening, so such a crack holds at least this share of all the grout.
inline constexpr double seed_volume = 1e-9;
/// In the preconditioner, a cell's pressure follows its opening with this share of the stiffness of
/// a lone cell.
inline constexpr double local_stiffness = 0.5;
/// On one rank, factorising it is quicker than multigrid up to about this many cells.
inline constexpr double most_factorised_crack = 1e4;
/// In a thin grout the flow all but hides the storage, and the preconditioner is nearly singular.
/// Multigrid then magnifies its own small error in the volume, and GMRES, which goes by the
/// preconditioned residual, stops too soon. Above this drainage number it is therefore factorised.
inline constexpr double greatest_multigrid_drainage = 0.1;

/// The flow sees the error of a jacked joint's opening as noise, so that is kept to this share of
/// the residual that a step may leave. The Jacobian's product with a vector needs far less.
inline constexpr double contact_share = 0.02;
inline constexpr double response_tolerance = 1e-2;
/// It gets more once Newton's method has taken this many iterations.
inline constexpr int slow_newton = 8;
inline constexpr double fine_response_tolerance = 1e-6;
inline constexpr int most_contact_iterations = 100;

// The radial start of each hole

/// The grid takes over when the front is this many cells from the hole's wall, where the grid's own
/// error has fallen to about 1 %. It does so sooner if the front meets a layer.
inline constexpr double handover_cells = 8;
/// It does so sooner if the grout's weight over that distance passes this share of the pressure.
inline constexpr double negligible_weight = 0.02;
/// Or if another hole's opening relieves the normal stress by this share of the net pressure.
inline constexpr double negligible_relief = 0.02;
/// It waits for a jacked disc that holds this share of the grout to reach that size too.
inline constexpr double notable_opening = 0.1;
/// Young grout fingers through old grout that needs this many times its stress to flow alike. The
/// grid cannot resolve the fingers, so it never takes over.
inline constexpr double unstable_contrast = 2;
/// Two fronts that are this many cells apart cannot meet within a step.
inline constexpr double clear_cells = 4;

}  // namespace groutflow::planar::tuning
