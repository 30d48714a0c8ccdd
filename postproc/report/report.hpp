#pragma once

#include <filesystem>

#include "postproc/findings.hpp"
#include "postproc/report/plot.hpp"

// The HTML report of a result. See docs/guides/reports.md.
namespace groutflow {

class Hdf5Reader;

struct Report {
  std::string title;
  std::string kind;  ///< such as "Run"
  Findings findings;
  std::vector<std::string> warnings;
  std::vector<Plot> plots;
  std::string input;  ///< the YAML that it all came from
};

/// Builds the report of a result file, a study's folder or its study.h5. Throws InputError.
Report report_on(const std::filesystem::path& path);

/// Builds the report of a run, with any comparison or fit that its file holds.
Report run_report(const Hdf5Reader& reader);
Report study_report(const Hdf5Reader& reader, const std::filesystem::path& folder);

/// A whole page that refers to no other file. `pictures` holds each plot as SVG, or none of them.
std::string html_page(const Report& report, const std::vector<std::string>& pictures);

}  // namespace groutflow
