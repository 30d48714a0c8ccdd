#include "io/case/sections.hpp"
#include "io/text/strings.hpp"

namespace groutflow::case_file {
namespace {

constexpr Key file{
    .name = "file",
    .description = "A rig's record. The path is relative to the case file. `--record` sets it.",
    .form = Form::file};
constexpr Key drive{.name = "drive",
                    .choices = "pressure|rate|none",
                    .description =
                        "The measured quantity that the pump replays until the record ends, in "
                        "place of `injection` and "
                        "`stop`. `--drive` sets it."};

constexpr Key time_column{.name = "time", .description = "Elapsed time, clock time or time stamp."};
constexpr Key date_column{.name = "date",
                          .description = "The date, if it has a column of its own."};
constexpr Key pressure_column{.name = "pressure", .description = "Pressure at the gauge."};
constexpr Key effective_column{
    .name = "effective_pressure",
    .description = "Pressure at the fracture, above that of the groundwater."};
constexpr Key rate_column{.name = "rate", .description = "Flow rate."};
constexpr Key volume_column{.name = "volume", .description = "The take: see `record.volume`."};
constexpr Key mix_column{.name = "mix", .description = "The name of the mix that is being pumped."};
constexpr Key return_rate_column{
    .name = "return_rate", .description = "A return flow, which is subtracted from the rate."};
constexpr Key return_volume_column{
    .name = "return_volume",
    .description = "A returned volume, which is subtracted from the take."};
constexpr Key barometer_column{
    .name = "barometer",
    .description = "The atmosphere's pressure, for a pressure that is absolute."};
constexpr Key milliseconds_column{
    .name = "milliseconds",
    .description = "The milliseconds of each time, if they have a column of their own."};
constexpr Key stage_column{
    .name = "stage",
    .description =
        "The name of the hole, stage or pump line. With `none`, all rows are one stage."};
/// In the order of Role.
constexpr std::array column_keys{&time_column,      &date_column,         &pressure_column,
                                 &effective_column, &rate_column,         &volume_column,
                                 &mix_column,       &return_rate_column,  &return_volume_column,
                                 &barometer_column, &milliseconds_column, &stage_column};
constexpr Key columns{.name = "columns",
                      .description =
                          "Which column holds what, if the headings do not make it clear. Give a "
                          "heading, a column number counted from 1, or `none`.",
                      .keys = column_keys};

constexpr Key time_unit{.name = "time",
                        .description = "Unit of time, such as min, or hh:mm or mm:ss for a clock."};
constexpr Key pressure_unit{.name = "pressure", .description = "Unit of pressure, such as bar."};
constexpr Key rate_unit{.name = "rate", .description = "Unit of flow rate, such as L/min."};
constexpr Key volume_unit{.name = "volume", .description = "Unit of volume, such as L."};
constexpr std::array unit_keys{&time_unit, &pressure_unit, &rate_unit, &volume_unit};
constexpr Key units{.name = "units",
                    .description = "Units of the columns, in place of any in the file.",
                    .keys = unit_keys};

constexpr Key date_order{
    .name = "date_order",
    .choices = "dmy|mdy|ymd",
    .description = "The order of day, month and year, if the file is ambiguous."};
constexpr Key decimal_mark{
    .name = "decimal_mark",
    .choices = "point|comma",
    .description = "The decimal mark, if numbers such as 1.250 or 1,250 are ambiguous."};
constexpr Key stage{
    .name = "stage",
    .description = "The hole, stage or pump line to read, in a file that has several."};
constexpr Key sheet{
    .name = "sheet",
    .description = "The name or number of a sheet, in a workbook. `--sheet` sets it."};
constexpr Key volume{.name = "volume",
                     .choices = "total|interval",
                     .description =
                         "Whether a volume is a running total or the volume since the previous "
                         "row, if the file is ambiguous."};
constexpr Key pressure_reference{
    .name = "pressure_reference",
    .choices = "gauge|absolute",
    .description = "Whether the pressure is gauge or absolute, if the file is ambiguous."};
constexpr Key atmosphere{.name = "atmosphere",
                         .kind = &kinds::pressure,
                         .range = {"40 kPa", "150 kPa"},
                         .description =
                             "Atmospheric pressure to subtract from an absolute pressure. The "
                             "default is the barometer's column, or else 101.325 kPa."};

constexpr Key gauge_height{.name = "gauge_height",
                           .kind = &kinds::length,
                           .range = {"-5 km", "5 km"},
                           .description =
                               "Height of the gauge above the fracture. The head of that much "
                               "grout is added, so grout.density must be given."};
constexpr Key loss_pressure{.name = "pressure",
                            .kind = &kinds::pressure,
                            .range = pressure_range,
                            .description = "The measured loss of pressure."};
constexpr Key loss_rate{.name = "rate",
                        .kind = &kinds::rate,
                        .range = rate_range,
                        .description = "The rate at which that loss was measured."};
constexpr Key loss_exponent{
    .name = "exponent",
    .kind = &kinds::number,
    .range = {"0", "3"},
    .fallback = "2",
    .description = "The loss grows as the rate to this power: 1 for laminar flow."};
constexpr std::array loss_keys{&loss_pressure, &loss_rate, &loss_exponent};

constexpr Key start{.name = "start",
                    .kind = &kinds::time,
                    .range = {"0 s", duration_range.high},
                    .description =
                        "When grout began to enter the fracture, on the record's elapsed time. "
                        "Earlier rows are left out."};
constexpr Key end{
    .name = "end",
    .kind = &kinds::time,
    .range = duration_range,
    .description = "When the stage ended, on the record's elapsed time. Later rows are left out."};
constexpr Key window{
    .name = "window",
    .choices = "auto|all",
    .description =
        "`auto` leaves out the filling of the hole and a shut valve at the end, unless start "
        "or end is given. `all` keeps every row, and does not warn of either."};
constexpr Key gaps{
    .name = "gaps",
    .choices = "bridge|pause",
    .fallback = "bridge",
    .description = "Whether the pump ran on or stood still while nothing was logged."};
constexpr Key points{
    .name = "points",
    .kind = &kinds::number,
    .range = {"10", "5000000"},
    .fallback = "5000",
    .description = "A longer record is averaged into this many points to drive the pump."};
constexpr std::array record_keys{
    &file,         &drive,        &columns,       &units,  &date_order,
    &decimal_mark, &stage,        &sheet,         &volume, &pressure_reference,
    &atmosphere,   &gauge_height, &line_loss_key, &start,  &end,
    &window,       &gaps,         &points};

RecordFormat read_format(Section& section) {
  RecordFormat format;
  const auto text = [](Section& from, const Key& key) {
    const std::optional<Field> field = from.find(key);
    return field ? std::string(trimmed(field->text())) : std::string();
  };
  Section names = section.section(columns);
  for (std::size_t role = 0; role < column_keys.size(); ++role)
    format.columns.values.at(role) = text(names, *column_keys.at(role));
  Section given = section.section(units);
  format.units[Role::time] = text(given, time_unit);
  format.units[Role::pressure] = format.units[Role::effective_pressure] =
      text(given, pressure_unit);
  format.units[Role::rate] = format.units[Role::return_rate] = text(given, rate_unit);
  format.units[Role::volume] = format.units[Role::return_volume] = text(given, volume_unit);
  if (const auto order = section.find(date_order)) format.date_order = order->choice();
  if (const auto mark = section.find(decimal_mark))
    format.decimal_mark = mark->choice() == "comma" ? ',' : '.';
  format.stage = text(section, stage);
  format.sheet = text(section, sheet);
  if (const auto field = section.find(volume))
    format.volume_by_interval = field->choice() == "interval";
  if (const auto field = section.find(pressure_reference))
    format.absolute_pressure = field->choice() == "absolute";
  format.atmosphere = section.optional_quantity(atmosphere);
  format.wants_gauge = section.has(gauge_height) || section.has(line_loss_key);
  return format;
}

}  // namespace

constexpr Key line_loss_key{
    .name = "line_loss",
    .description =
        "Friction loss between the gauge and the stage, which is subtracted from the pressure.",
    .keys = loss_keys};
constexpr Key record_key{
    .name = "record",
    .description = "How a rig's record is read and replayed: see [Records](../guides/records.md).",
    .keys = record_keys};

GaugeLine read_line_loss(Section section) {
  return {0, section[loss_pressure].quantity(), section[loss_rate].quantity(),
          section[loss_exponent].quantity()};
}

RecordSettings read_record(YamlNode& document) {
  RecordSettings settings;
  settings.where = locate(document, record_key.name);
  YamlNode* node = document.find(record_key.name);
  if (node == nullptr) return settings;
  if (!settings.where.source->is_file) settings.where = document.where;
  Section section(Field(*node, record_key, "record"), &case_key);
  if (const auto field = section.find(file)) {
    settings.file = field->path();
    field->make_absolute();
  }
  if (const auto field = section.find(drive); field && field->choice() != "none") {
    settings.drive = field->choice() == "rate" ? Quantity::rate : Quantity::pressure;
    if (settings.file.empty())
      field->fail("there is no record to replay",
                  "Name a rig's file with --record or record.file.");
  }
  settings.format = read_format(section);
  if (settings.format.wants_gauge) {
    settings.gauge =
        section.has(line_loss_key) ? read_line_loss(section.section(line_loss_key)) : GaugeLine();
    settings.knows_height = section.has(gauge_height);
    settings.gauge->height = section.optional_quantity(gauge_height).value_or(0);
    if (settings.gauge->height != 0 && find_path(document, "grout.density") == nullptr)
      section[gauge_height].fail("the grout's head needs its density", "Give grout.density.");
  }
  settings.start = section.optional_quantity(start);
  settings.end = section.optional_quantity(end);
  if (const auto field = section.find(window))
    settings.window = field->choice() == "auto" ? RecordWindow::automatic : RecordWindow::all;
  settings.pauses_in_gaps = section[gaps].choice() == "pause";
  settings.points = static_cast<std::size_t>(section[points].integer());
  return settings;
}

}  // namespace groutflow::case_file
