#include "models/record/drive_noise.hpp"

#include <cmath>

#include "tests/support/catch.hpp"
#include "tests/support/noise.hpp"

namespace groutflow::test::drive_noise_test {

TEST_CASE("groups of rows cover every row once", "[models]") {
  for (std::size_t rows = 1; rows < 300; ++rows) {
    const std::vector<RowSpan> groups = row_groups(rows, 20);
    std::size_t next = 0;
    for (const RowSpan& group : groups) {
      REQUIRE((group.first == next && group.end > next));
      next = group.end;
    }
    REQUIRE(next == rows);
    REQUIRE(groups.size() <= 20);
  }
}

TEST_CASE("the scatter of a series leaves out its trend, steps and pauses", "[models]") {
  std::vector<double> time;
  std::vector<double> values;
  for (std::uint64_t row = 0; row < 6000; ++row) {
    time.push_back(static_cast<double>(row) + 0.8 * random_fraction(1, 1, row));
    const double level = time.back() + (row % 200 < 100 ? 50 : 500);
    values.push_back(row / 1000 == 2 ? 0 : level + 0.3 * noise(1, 0, row));
  }
  CHECK_THAT(scatter_of(time, values, {0, values.size()}), near(0.3, 0.08));
}

TEST_CASE("the error before the first row is exact for a logarithm", "[models]") {
  // The mean of 9 - 2 ln t from 0 to T is its value at T, plus 2.
  const std::vector<double> time{10, 20, 35, 40};
  std::vector<double> values;
  values.reserve(time.size());
  for (const double t : time) values.push_back(9 - 2 * std::log(t));
  CHECK_THAT(start_error(time, values), near(2, 1e-12));
}

}  // namespace groutflow::test::drive_noise_test
