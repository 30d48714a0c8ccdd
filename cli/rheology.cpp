#include "workflows/rheology/rheology.hpp"

#include "cli/console.hpp"
#include "cli/outputs.hpp"

namespace groutflow::cli {

int rheology(const Arguments& arguments) {
  const std::optional<ShearRates> rates =
      arguments.rates ? std::optional(read_shear_rates(*arguments.rates)) : std::nullopt;
  const FlowCurveFormat format = flow_curve_format(arguments.file_options);
  std::vector<std::string> warnings;
  const auto source = flow_curve_source(read_bytes(arguments.input, largest_flow_curve_file),
                                        arguments.input, format, warnings);
  const FlowCurveFile file = read_flow_curves(source, format, warnings);
  const RheologyResult result = fit_rheology(file, rates, warnings);
  print(arguments.json ? json_rheology(result)
                       : plain_text("", findings_of(result)) + "\n" + grout_sections(result));
  print_warnings(result.warnings);
  if (!arguments.output.empty()) write_report(rheology_report(result), arguments.output, arguments);
  return done;
}

}  // namespace groutflow::cli
