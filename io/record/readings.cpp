#include "io/record/readings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/table/cell_numbers.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

using Rows = std::vector<std::size_t>;

/// A value of so many times its neighbours' is no measurement. A slipped decimal mark gives 100.
constexpr double spike_ratio = 50;
/// A value such as 7999 is a measurement if one beside it is within this share of it.
constexpr double code_margin = 0.25;

struct NumericColumn {
  Role role;
  const Kind* kind;
  std::string_view unit_key;  ///< under record.units
};

constexpr auto numeric_columns =
    std::to_array<NumericColumn>({{Role::pressure, &kinds::pressure, "pressure"},
                                  {Role::effective_pressure, &kinds::pressure, "pressure"},
                                  {Role::rate, &kinds::rate, "rate"},
                                  {Role::volume, &kinds::volume, "volume"},
                                  {Role::return_rate, &kinds::rate, "rate"},
                                  {Role::return_volume, &kinds::volume, "volume"},
                                  {Role::barometer, &kinds::pressure, ""},
                                  {Role::milliseconds, &kinds::number, ""}});

/// Loggers write the greatest number that they can store for a reading that is out of range.
bool is_over_range_code(std::string_view cell) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  if (cell.size() < 4) return false;
  const std::size_t mark = std::min(cell.find_first_of(".,"), cell.size());
  const std::string_view whole = cell.substr(0, mark);
  const auto only = [](std::string_view digits, char digit) {
    return digits.find_first_not_of(digit) == std::string_view::npos;
  };
  const std::string_view decimals = cell.substr(std::min(mark + 1, cell.size()));
  constexpr std::array codes{"6999", "7999", "8888", "32767", "32768", "65535"};
  if (whole.size() >= 3 && only(whole, '9')) return only(decimals, '0') || only(decimals, '9');
  return only(decimals, '0') && std::ranges::count(codes, whole) > 0;
}

/// The cells of one column that are not plain numbers.
struct OddCells {
  Rows remarks;
  Rows bounds;
  Rows codes;
  std::string first_remark;
  std::string first_bound;
};

/// Leaves numbers in their place. A column with more remarks than numbers is left to be refused.
OddCells take_odd_cells(std::vector<std::string_view>& cells) {
  OddCells odd;
  std::size_t numbers = 0;
  for (std::size_t row = 0; row < cells.size(); ++row) {
    const BoundedCell cell = without_bound(cells[row]);
    if (is_missing(cells[row]) || cells[row].starts_with('=')) continue;
    if (!is_number(cell.number)) {
      odd.remarks.push_back(row);
      continue;
    }
    ++numbers;
    if (is_over_range_code(cell.number)) odd.codes.push_back(row);
    if (cell.bound == Bound::none) continue;
    if (odd.bounds.empty()) odd.first_bound = printable(cells[row]);
    odd.bounds.push_back(row);
    cells[row] = cell.bound == Bound::below ? "0" : cell.number;
  }
  if (odd.remarks.size() >= numbers) odd.remarks.clear();
  if (!odd.remarks.empty()) odd.first_remark = printable(cells[odd.remarks.front()]);
  for (const std::size_t row : odd.remarks) cells[row] = "0";
  return odd;
}

/// Of the rows that could hold codes, those whose runs stand apart from the values on both sides.
Rows codes_among(const Rows& candidates, const std::vector<double>& values) {
  Rows codes;
  for (auto first = candidates.begin(); first != candidates.end();) {
    auto last = first;
    while (last + 1 != candidates.end() && last[1] == *last + 1 && values[last[1]] == values[*last])
      ++last;
    const double value = values[*first];
    const auto is_near = [&](std::size_t row) {
      return row < values.size() && std::abs(values[row] - value) <= code_margin * std::abs(value);
    };
    const bool alone = *first == 0 && *last + 1 == values.size();
    if (!std::isnan(value) && !is_near(*first - 1) && !is_near(*last + 1) && !(alone && value > 0))
      codes.insert(codes.end(), first, last + 1);
    first = last + 1;
  }
  return codes;
}

/// The size that nine tenths of the values other than zero stay under.
double usual_size(const std::vector<double>& values) {
  std::vector<double> sizes;
  for (const double value : values) {
    if (std::abs(value) > 0) sizes.push_back(std::abs(value));
  }
  if (sizes.empty()) return 0;
  const auto rank = sizes.begin() + 9 * (std::ssize(sizes) - 1) / 10;
  std::ranges::nth_element(sizes, rank);
  return *rank;
}

/// The median size of up to three values on each side, so that a spike may be two rows wide.
double neighbours_size(const std::vector<double>& values, std::size_t row) {
  std::array<double, 6> sizes{};
  std::ptrdiff_t count = 0;
  for (std::size_t i = row - std::min<std::size_t>(row, 3); i < std::min(row + 4, values.size());
       ++i) {
    if (i != row && !std::isnan(values[i])) sizes.begin()[count++] = std::abs(values[i]);
  }
  if (count < 2) return std::nan("");
  std::nth_element(sizes.begin(), sizes.begin() + count / 2, sizes.begin() + count);
  return sizes.begin()[count / 2];
}

class ColumnCheck {
 public:
  ColumnCheck(const RecordCells& record, Role role, std::vector<double>& values,
              std::vector<std::string>& warnings)
      : record_(record), role_(role), values_(values), warnings_(warnings) {}

  void run(const OddCells& odd) {
    Rows missing;
    for (std::size_t row = 0; row < values_.size(); ++row) {
      if (std::isnan(values_[row])) missing.push_back(row);
    }
    if (!missing.empty())
      warn({missing.front()},
           fmt::format("has no value in {} of {} rows, of which this is the first", missing.size(),
                       values_.size()));
    leave_out(odd.remarks, fmt::format("holds \"{}\", which is no number", odd.first_remark));
    warn(odd.bounds, fmt::format("holds \"{}\". A value under a bound counts as zero, and one over "
                                 "a bound as the bound",
                                 odd.first_bound));
    if (role_ != Role::milliseconds) {
      const Rows codes = codes_among(odd.codes, values_);
      if (!codes.empty())
        leave_out(codes, fmt::format("holds {}, a logger's code for a reading out of range",
                                     cell(codes.front())));
      leave_out_spikes();
    }
    if (std::ranges::all_of(values_, [](double value) { return std::isnan(value); }))
      values_.clear();
  }

 private:
  [[nodiscard]] std::string cell(std::size_t row) const {
    return printable(record_.cells.columns[record_.column[role_].value_or(0)][row]);
  }

  void warn(const Rows& rows, std::string_view what) {
    if (!rows.empty()) warnings_.push_back(warning_at(record_, role_, rows, what));
  }

  void leave_out(const Rows& rows, std::string_view why) {
    warn(rows, fmt::format("{}, and it is left out", why));
    for (const std::size_t row : rows) values_[row] = std::nan("");
  }

  /// A short burst beside a pump at rest can be real, so one of a usual size is kept.
  void leave_out_spikes() {
    const double usual = usual_size(values_);
    Rows spikes;
    Rows bursts;
    for (std::size_t row = 0; row < values_.size(); ++row) {
      const double size = std::abs(values_[row]);
      if (!(size > 0.1 * usual)) continue;
      const double beside = neighbours_size(values_, row);
      if (!(size > spike_ratio * beside)) continue;
      if (size > (beside > 0 ? 5 : spike_ratio) * usual)
        spikes.push_back(row);
      else if (beside > 0)
        bursts.push_back(row);
    }
    const auto account = [this](const Rows& rows) {
      return fmt::format("jumps to {}, over {} times the values beside it", cell(rows.front()),
                         spike_ratio);
    };
    if (!bursts.empty()) warn(bursts, account(bursts) + ", and is used as it stands");
    if (!spikes.empty()) leave_out(spikes, account(spikes));
  }

  const RecordCells& record_;
  Role role_;
  std::vector<double>& values_;
  std::vector<std::string>& warnings_;
};

}  // namespace

std::string warning_at(const RecordCells& record, Role role, const Rows& rows,
                       std::string_view what) {
  return fmt::format("{}:{}: \"{}\" {}.{}", printable(record.cells.source->name, 4096),
                     record.cells.where(rows.front()).line(), record.heading[role].text, what,
                     rows.size() > 1 ? fmt::format(" That is so in {} rows.", rows.size()) : "");
}

Readings read_readings(RecordCells& record, bool elapsed, std::vector<std::string>& warnings) {
  std::vector<NumberColumn> columns;
  std::vector<Role> roles;
  const auto add = [&](const NumericColumn& numeric) {
    columns.push_back(
        {record.column[numeric.role].value_or(0), record.heading[numeric.role], numeric.kind,
         numeric.unit_key.empty()
             ? "Write it in the header."
             : fmt::format(
                   "Write it in the header, or give --unit {0}=UNIT or "
                   "record.units.{0}. If the column holds something else, give --column {1}=none.",
                   numeric.unit_key, role_names.at(static_cast<std::size_t>(numeric.role))),
         record.header});
    roles.push_back(numeric.role);
  };
  if (elapsed) add({Role::time, &kinds::time, "time"});
  ByRole<OddCells> odd;
  for (const NumericColumn& numeric : numeric_columns) {
    const std::optional<std::size_t> column = record.column[numeric.role];
    if (!column) continue;
    add(numeric);
    odd[numeric.role] = take_odd_cells(record.cells.columns[*column]);
  }
  std::vector<std::vector<double>> numbers =
      read_numbers(record.cells, columns,
                   {record.separator, record.decimal_mark,
                    "Say which is the decimal mark, with --decimal-mark point or comma, or "
                    "record.decimal_mark."});
  Readings readings;
  for (std::size_t i = 0; i < roles.size(); ++i) {
    if (roles[i] != Role::time)
      ColumnCheck(record, roles[i], numbers[i], warnings).run(odd[roles[i]]);
    readings[roles[i]] = std::move(numbers[i]);
  }
  return readings;
}

}  // namespace groutflow
