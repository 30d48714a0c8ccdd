#include "models/plane.hpp"

#include <cmath>

#include "models/constants.hpp"
#include "numerics/sampling.hpp"

namespace groutflow {

Window Window::joined(const Window& other) const {
  if (cells() == 0 || other.cells() == 0) return cells() == 0 ? other : *this;
  const int left = std::min(x, other.x);
  const int bottom = std::min(y, other.y);
  return {left, bottom, std::max(x + width, other.x + other.width) - left,
          std::max(y + height, other.y + other.height) - bottom};
}

Window Window::within(const Window& other) const {
  const int left = std::max(x, other.x);
  const int bottom = std::max(y, other.y);
  const Window both{left, bottom, std::min(x + width, other.x + other.width) - left,
                    std::min(y + height, other.y + other.height) - bottom};
  return both.width > 0 && both.height > 0 ? both : Window();
}

Window Window::grown(int margin) const {
  return cells() == 0 ? *this
                      : Window{x - margin, y - margin, width + 2 * margin, height + 2 * margin};
}

std::vector<Window> Window::without(const Window& other) const {
  const Window cut = within(other);
  std::vector<Window> parts{*this};
  if (cut.cells() > 0)
    parts = {{x, y, width, cut.y - y},
             {x, cut.y, cut.x - x, cut.height},
             {cut.x + cut.width, cut.y, x + width - cut.x - cut.width, cut.height},
             {x, cut.y + cut.height, width, y + height - cut.y - cut.height}};
  std::erase_if(parts, [](const Window& part) { return part.cells() == 0; });
  return parts;
}

Window PlaneGrid::window_round(double at_x, double at_y, double reach) const {
  const auto first = [&](double at, int count) {
    return static_cast<int>(
        std::clamp(std::ceil((at - reach) / cell + 0.5 * count - 0.5), 0.0, 1.0 * count));
  };
  const auto end = [&](double at, int count) {
    return static_cast<int>(
        std::clamp(std::floor((at + reach) / cell + 0.5 * count + 0.5), 0.0, 1.0 * count));
  };
  const int column = first(at_x, columns);
  const int row = first(at_y, rows);
  return {column, row, end(at_x, columns) - column, end(at_y, rows) - row};
}

// A sum of plane waves with Gaussian wave vectors. Each wave is a product along the two axes, so
// it costs two multiplications for a cell.
std::vector<double> Roughness::apertures(const PlaneGrid& grid, const Window& window) const {
  constexpr std::uint64_t waves = 1024;
  const auto width = static_cast<std::size_t>(window.width);
  std::vector<double> field(window.cells());
  std::vector<double> cosines(width);
  std::vector<double> sines(width);
  for (std::uint64_t wave = 0; wave < waves; ++wave) {
    const double number =
        2 * std::sqrt(-std::log(random_fraction(seed, 0, wave))) / correlation_length;
    const double direction = 2 * pi * random_fraction(seed, 1, wave);
    for (std::size_t i = 0; i < width; ++i) {
      const double phase = number * std::cos(direction) * grid.x(window.x + static_cast<int>(i));
      cosines[i] = std::cos(phase);
      sines[i] = std::sin(phase);
    }
    for (int row = 0; row < window.height; ++row) {
      const double phase = number * std::sin(direction) * grid.y(window.y + row) +
                           2 * pi * random_fraction(seed, 2, wave);
      const double c = std::cos(phase);
      const double s = std::sin(phase);
      double* values = field.data() + static_cast<std::size_t>(row) * width;
      for (std::size_t i = 0; i < width; ++i) values[i] += c * cosines[i] - s * sines[i];
    }
  }
  for (double& value : field) value = median * std::exp(sigma * std::sqrt(2.0 / waves) * value);
  return field;
}

}  // namespace groutflow
