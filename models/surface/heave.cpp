#include "models/surface/heave.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>

namespace groutflow {
namespace {

/// A block counts by its moments once its width is under this share of its distance. The fine one
/// gives the heave to about 0.01 %, and the rough one to about 1 %.
constexpr double fine_angle = 0.25;
constexpr double rough_angle = 0.6;
/// A search ends when the heave round its place is within this share of that at the place.
constexpr double flat = 4e-4;

/// An upper bound of the heave over some rings: that over the hole, once the opening has been
/// raised so that it nowhere grows outwards. A ring within 0.6 depths of the hole has its own
/// greatest heave over the hole, and so raises no other. The slip is kept as it is.
double heave_bound(const Overburden& ground, std::span<const OpenedRing> rings) {
  std::vector<OpenedRing> raised;
  double opening = 0;
  for (std::size_t i = rings.size(); i-- > 0;) {
    const OpenedRing& ring = rings[i];
    const double area = ring_area(ring.inner, ring.outer - ring.inner);
    if (ring.outer > 0.6 * ground.depth && area > 0)
      opening = std::max(opening, ring.volume / area);
    raised.push_back({ring.inner, ring.outer, std::max(ring.volume, opening * area), ring.slip});
    const double gap = i > 0 ? rings[i - 1].outer : 0;
    if (ring.inner > gap * (1 + 1e-9))
      raised.push_back({gap, ring.inner, opening * ring_area(gap, ring.inner - gap)});
  }
  return ground.heave(raised, 0);
}

/// The radius beyond which the opening only falls.
double last_rise(std::span<const OpenedRing> rings) {
  double radius = 0;
  OpenedRing before;
  const auto opening = [](const OpenedRing& ring) {
    return ring.volume / ring_area(ring.inner, ring.outer - ring.inner);
  };
  for (const OpenedRing& ring : rings) {
    if (ring.inner > before.outer * (1 + 1e-9) || opening(ring) > opening(before) * (1 + flat))
      radius = before.outer > 0 ? ring.outer : (ring.inner + ring.outer) / 2;
    before = ring;
  }
  return radius;
}

/// One of the points from which the greatest heave is sought.
struct Search {
  Point place;
  double step = 0;
  double bound = infinity;  ///< of the heave that it can still find
};

/// The place itself comes first.
constexpr std::array<Point, 9> compass{
    {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}}};

Point trial(const Search& search, std::size_t way) {
  return {search.place.x + search.step * compass.at(way).x,
          search.place.y + search.step * compass.at(way).y};
}

/// Moves to the highest of the compass's points, or halves the step if none is higher.
void advance(Search& search, std::span<const double> heights, HeavePeak& best) {
  const auto way = static_cast<std::size_t>(std::ranges::max_element(heights) - heights.begin());
  const double fall = heights[way] - std::ranges::min(heights);
  search.place = trial(search, way);
  if (heights[way] > best.height) best = {heights[way], search.place};
  if (way > 0) return;
  search.step /= 2;
  search.bound = fall > flat * heights[0] ? heights[0] + fall : 0;
}

}  // namespace

HeavePeak greatest_heave(const Overburden& ground, std::span<const OpenedRing> rings) {
  const HeavePeak over_hole{ground.heave(rings, 0), {}};
  if (heave_bound(ground, rings) <= over_hole.height * (1 + flat)) return over_hole;
  // The heave is smooth over half a depth, so a scan finds the hump for Brent's method to refine.
  const double reach = std::min(last_rise(rings) + 2 * ground.depth, rings.back().outer);
  const int points = static_cast<int>(std::clamp(std::ceil(3 * reach / ground.depth), 2.0, 200.0));
  const double spacing = reach / points;
  HeavePeak best = over_hole;
  for (int i = 1; i <= points; ++i) {
    const double height = ground.heave(rings, i * spacing);
    if (height > best.height) best = {height, {i * spacing, 0}};
  }
  if (best.place.x == 0 && ground.heave(rings, spacing / 3) <= best.height) return over_hole;
  constexpr int bits = 8;
  const auto [offset, lowest] = boost::math::tools::brent_find_minima(
      [&](double steps) { return -ground.heave(rings, std::abs(best.place.x + steps * spacing)); },
      -1.0, 1.0, bits);
  if (-lowest > best.height) best = {-lowest, {std::abs(best.place.x + offset * spacing), 0}};
  return best.height > over_hole.height * (1 + flat) ? best : over_hole;
}

Burial::Burial(double depth_at_origin, double dip)
    : depth_(depth_at_origin), sine_(std::sin(dip)), cosine_(std::cos(dip)) {}

void HeaveField::Moments::add(const Moments& other) {
  if (other.volume == 0) return;
  volume += other.volume;
  const double share = other.volume / volume;
  const double dx = other.x - x;
  const double dy = other.y - y;
  x += share * dx;
  y += share * dy;
  xx += share * (other.xx - xx + (1 - share) * dx * dx);
  xy += share * (other.xy - xy + (1 - share) * dx * dy);
  yy += share * (other.yy - yy + (1 - share) * dy * dy);
}

bool HeaveField::Level::has(int column, int row) const {
  return column >= window.x && column < window.x + window.width && row >= window.y &&
         row < window.y + window.height && blocks[index(column, row)].volume > 0;
}

std::size_t HeaveField::Level::index(int column, int row) const {
  return static_cast<std::size_t>(row - window.y) * static_cast<std::size_t>(window.width) +
         static_cast<std::size_t>(column - window.x);
}

HeaveField::HeaveField(const PlaneGrid& grid, const Burial& burial,
                       std::span<const OpenedCell> cells)
    : burial_(burial), cell_(grid.cell) {
  if (cells.empty()) return;
  const auto [west, east] = std::ranges::minmax(cells, {}, &OpenedCell::column);
  const auto [south, north] = std::ranges::minmax(cells, {}, &OpenedCell::row);
  for (int shift = 0; levels_.empty() || levels_.back().blocks.size() > 1; ++shift) {
    const int x = west.column >> shift;
    const int y = south.row >> shift;
    const Window window{x, y, (east.column >> shift) + 1 - x, (north.row >> shift) + 1 - y};
    levels_.push_back({window, std::ldexp(cell_, shift), std::vector<Moments>(window.cells())});
  }
  const double variance = cell_ * cell_ / 12;
  for (const OpenedCell& cell : cells) {
    const double x = grid.x(cell.column);
    if (burial.depth(x) <= 0 || cell.volume <= 0) continue;
    least_depth_ = std::min(least_depth_, depth(x));
    levels_[0].blocks[levels_[0].index(cell.column, cell.row)].add(
        {cell.volume, x, grid.y(cell.row), variance, 0, variance});
  }
  for (std::size_t level = 1; level < levels_.size(); ++level) {
    const Level& fine = levels_[level - 1];
    Level& coarse = levels_[level];
    for (int row = fine.window.y; row < fine.window.y + fine.window.height; ++row) {
      for (int column = fine.window.x; column < fine.window.x + fine.window.width; ++column)
        coarse.blocks[coarse.index(column / 2, row / 2)].add(fine.blocks[fine.index(column, row)]);
    }
  }
}

/// The sum would have no bound where a joint meets the surface, so no source is taken as shallower
/// than the middle of a cell that begins there.
double HeaveField::depth(double x) const {
  return std::max(burial_.depth(x), burial_.sine() * cell_ / 2);
}

bool HeaveField::is_small(const Moments& source, double width, Point place, double angle) const {
  const double u = source.x * burial_.cosine() - place.x;
  const double v = source.y - place.y;
  const double h = depth(source.x);
  return width * width <= angle * angle * (u * u + v * v + h * h);
}

/// The point source's 3 h^3 / (2 pi R^5), with its second derivatives along the plane.
double HeaveField::by_moments(const Moments& source, Point place) const {
  const double u = source.x * burial_.cosine() - place.x;
  const double v = source.y - place.y;
  const double h = depth(source.x);
  const double slope = burial_.sine();
  const double inverse = 1 / (u * u + v * v + h * h);
  const double along = u * burial_.cosine() + h * slope;
  const double cube = h * h * h;
  const double cube_x = 3 * h * h * slope;
  const double xx = 6 * h * slope * slope - 10 * cube_x * along * inverse +
                    cube * inverse * (35 * along * along * inverse - 5);
  const double xy = v * inverse * (35 * cube * along * inverse - 5 * cube_x);
  const double yy = cube * inverse * (35 * v * v * inverse - 5);
  return 3 / (2 * pi) * source.volume * inverse * inverse * std::sqrt(inverse) *
         (cube + (source.xx * xx + source.yy * yy) / 2 + source.xy * xy);
}

double HeaveField::of_square(const Moments& square, double width, Point place, double angle) const {
  if (is_small(square, width, place, angle)) return by_moments(square, place);
  double sum = 0;
  for (const double x : {square.x - width / 4, square.x + width / 4}) {
    for (const double y : {square.y - width / 4, square.y + width / 4})
      sum += of_square({square.volume / 4, x, y, square.xx / 4, 0, square.yy / 4}, width / 2, place,
                       angle);
  }
  return sum;
}

double HeaveField::of_block(std::size_t level, int column, int row, Point place,
                            double angle) const {
  const Level& own = levels_[level];
  if (!own.has(column, row)) return 0;
  const Moments& block = own.blocks[own.index(column, row)];
  if (level == 0) return of_square(block, own.width, place, angle);
  if (is_small(block, own.width, place, angle)) return by_moments(block, place);
  double sum = 0;
  for (int quarter = 0; quarter < 4; ++quarter)
    sum += of_block(level - 1, 2 * column + quarter % 2, 2 * row + quarter / 2, place, angle);
  return sum;
}

double HeaveField::of_all(Point place, double angle) const {
  if (levels_.empty()) return 0;
  const Window& top = levels_.back().window;
  return of_block(levels_.size() - 1, top.x, top.y, place, angle);
}

double HeaveField::at(Point place) const { return of_all(place, fine_angle); }

std::vector<double> HeaveField::search_starts() const {
  if (levels_.empty()) return {};
  // The heave is smooth over half a depth. Blocks of a quarter also part two humps on one ridge,
  // but are not worth a sum for every cell.
  const double widest = std::clamp(2 * cell_, least_depth_ / 4, least_depth_ / 2);
  auto level = levels_.begin();
  while (level + 1 != levels_.end() && (level + 1)->width <= widest) ++level;
  std::vector<double> heights;
  for (const Moments& block : level->blocks)
    heights.push_back(block.volume > 0 ? of_all(burial_.above(block.x, block.y), rough_angle) : 0);

  const double least = std::ranges::max(heights) / 2;
  const auto is_hump = [&](int column, int row) {
    const std::size_t own = level->index(column, row);
    return heights[own] > least && std::ranges::none_of(compass, [&](const Point& way) {
             const int i = column + static_cast<int>(way.x);
             const int j = row + static_cast<int>(way.y);
             return level->has(i, j) && heights[level->index(i, j)] > heights[own];
           });
  };
  std::vector<double> starts;
  const Window& window = level->window;
  for (int row = window.y; row < window.y + window.height; ++row) {
    for (int column = window.x; column < window.x + window.width; ++column) {
      const Moments& block = level->blocks[level->index(column, row)];
      if (is_hump(column, row)) starts.insert(starts.end(), {block.x, block.y});
    }
  }
  return starts;
}

HeavePeak HeaveField::greatest(std::span<const double> starts, const Sum& sum) const {
  std::vector<Search> searches;
  for (std::size_t i = 0; i < starts.size(); i += 2)
    searches.push_back(
        {burial_.above(starts[i], starts[i + 1]), std::max(depth(starts[i]), cell_) / 4});
  HeavePeak best;
  while (!searches.empty()) {
    std::vector<double> heights;
    for (const Search& search : searches) {
      for (std::size_t way = 0; way < compass.size(); ++way)
        heights.push_back(at(trial(search, way)));
    }
    sum(heights);
    for (std::size_t i = 0; i < searches.size(); ++i)
      advance(searches[i], std::span(heights).subspan(i * compass.size(), compass.size()), best);
    std::erase_if(searches, [&best](const Search& one) { return one.bound <= best.height; });
  }
  return best;
}

}  // namespace groutflow
