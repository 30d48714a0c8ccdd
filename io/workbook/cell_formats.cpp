#include "io/workbook/cell_formats.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>

#include "io/text/strings.hpp"

namespace groutflow::xlsx {

CellFormat built_in_format(unsigned id) {
  const auto among = [id](unsigned first, unsigned last) { return id >= first && id <= last; };
  if (id == 46) return CellFormat::duration;
  // From 27 on, all but 45 and 47 are those of East Asian and Thai editions.
  return among(14, 22) || among(27, 36) || among(45, 47) || among(50, 58) || among(71, 81)
             ? CellFormat::date_or_clock
             : CellFormat::number;
}

CellFormat format_of_code(std::string_view code) {
  const std::string plain = lower_case(code);
  CellFormat format = CellFormat::number;
  for (std::size_t i = 0; i < plain.size() && plain[i] != ';'; ++i) {
    const char sign = plain[i];
    if (sign == '"' || sign == '[') {
      const std::size_t end = std::min(plain.find(sign == '"' ? '"' : ']', i + 1), plain.size());
      if (sign == '[' && end > i + 1 && plain.find_first_not_of("hms", i + 1) == end)
        return CellFormat::duration;
      i = end;
    } else if (sign == '\\' || sign == '_' || sign == '*') {
      ++i;  // the next sign is literal, or padding
    } else if (std::string_view("ymdhs").find(sign) != std::string_view::npos) {
      format = CellFormat::date_or_clock;
    }
  }
  return format;
}

std::string stamp_text(double days, CellFormat format, bool from_1904) {
  using namespace std::chrono;
  constexpr double last_day = 2'957'000;  // in the year 9996
  if (!(days >= 0 && days < last_day)) return "";
  const milliseconds total(std::llround(days * 86'400'000));
  // A clock that a formula has carried past midnight shows a day in 1900, which nobody means.
  const bool dated = format != CellFormat::duration && days > 366;
  const auto whole_days = dated ? floor<std::chrono::days>(total) : std::chrono::days(0);
  const hh_mm_ss clock(total - whole_days);
  std::string time = fmt::format("{:02}:{:02}:{:02}", clock.hours().count(),
                                 clock.minutes().count(), clock.seconds().count());
  if (clock.subseconds().count() > 0) time += fmt::format(".{:03}", clock.subseconds().count());
  if (!dated) return time;
  const year_month_day date(sys_days(from_1904 ? 1904y / 1 / 1 : 1899y / 12 / 30) + whole_days);
  return fmt::format("{}-{:02}-{:02}{}{}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     total == whole_days ? "" : " ", total == whole_days ? "" : time);
}

}  // namespace groutflow::xlsx
