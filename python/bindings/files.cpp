// Result files and their reports.

#include <pybind11/stl.h>

#include <memory>

#include "io/results/hdf5_reader.hpp"
#include "io/study/folder.hpp"
#include "io/study/journal.hpp"
#include "io/text/decode.hpp"
#include "python/bindings/call.hpp"
#include "workflows/outputs.hpp"
#include "workflows/run/stored_summary.hpp"

namespace groutflow::python {
namespace {

using namespace py::literals;

/// An HDF5 file as it was when it was opened, even if a later run replaces it. A small one is
/// copied into memory, so that a script can hold thousands. A large one is kept open.
class File {
 public:
  File(std::string name, std::string image) : name_(std::move(name)), image_(std::move(image)) {}

  explicit File(std::string path) : name_(std::move(path)) {
    exclusively([this] {
      open_ = std::make_unique<Hdf5Reader>(name_);
      if (std::filesystem::file_size(name_) > largest_image) return;
      image_ = read_bytes(name_, largest_image);
      open_.reset();
    });
  }

  ~File() {
    if (open_) exclusively([this] { open_.reset(); });
  }
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  File(File&&) = delete;
  File& operator=(File&&) = delete;

  /// Returns what `use` makes of a reader.
  template <class Use>
  auto read(const Use& use) const {
    std::invoke_result_t<Use, const Hdf5Reader&> value;
    exclusively([&] { value = open_ ? use(*open_) : use(Hdf5Reader(name_, image_)); });
    return value;
  }

  [[nodiscard]] py::tuple pickled() const {
    if (open_)
      throw py::type_error("this result is too large to pickle: pass the path of its file");
    return py::make_tuple(py::bytes(name_), py::bytes(image_));
  }

 private:
  static constexpr std::size_t largest_image = 16U << 20U;

  std::string name_;
  std::string image_;
  std::unique_ptr<Hdf5Reader> open_;
};

/// Each member of a group, with the units and the description of those that are datasets.
py::list members(const File& file, const std::string& group) {
  const auto found = file.read([&group](const Hdf5Reader& reader) {
    std::vector<std::vector<std::string>> all;
    for (const std::string& name : reader.names(group.empty() ? "/" : group)) {
      const std::string path = std::string(group).append("/").append(name);
      all.push_back({name});
      if (reader.is_dataset(path))
        all.back().insert(all.back().end(), {reader.text_attribute("units", path),
                                             reader.text_attribute("description", path)});
    }
    return all;
  });
  py::list list;
  for (const std::vector<std::string>& member : found) list.append(to_texts(member));
  return list;
}

/// NumPy's name for the type of the values, their shape, and the values as doubles or as texts.
py::tuple dataset(const File& file, const std::string& path) {
  std::vector<double> numbers;
  std::vector<std::string> texts;
  std::vector<std::size_t> shape;
  const Hdf5Reader::Values values = file.read([&](const Hdf5Reader& reader) {
    const Hdf5Reader::Values found = reader.values_in(path);
    shape = reader.shape(path);
    if (found == Hdf5Reader::Values::text) {
      texts = reader.texts(path);
    } else {
      numbers = reader.numbers(path);
    }
    return found;
  });
  if (values == Hdf5Reader::Values::text) return py::make_tuple("str", shape, to_texts(texts));
  return py::make_tuple(values == Hdf5Reader::Values::integers ? "int32" : "float64", shape,
                        to_buffer(numbers));
}

/// The warnings and the message of each finished case of a study. Only its journal holds them.
py::tuple study_remarks(const File& file, const std::string& folder) {
  std::vector<std::string> warnings;
  const auto messages = file.read([&](const Hdf5Reader& reader) {
    const std::vector<double> rows = reader.numbers("/case");
    std::vector<std::string> found(rows.size());
    warnings.resize(rows.size());
    const double cases =
        std::clamp<double>(reader.number_attribute("cases").value_or(0), 0, most_study_cases);
    Journal(folder, static_cast<std::size_t>(cases)).for_each([&](const Row& row) {
      const auto index = static_cast<double>(row.index);
      const auto place = std::ranges::lower_bound(rows, index);
      if (place == rows.end() || *place != index) return;
      const auto at = static_cast<std::size_t>(place - rows.begin());
      warnings[at] = row.warnings;
      found[at] = row.message;
    });
    return found;
  });
  return py::make_tuple(to_texts(warnings), to_texts(messages));
}

py::dict described(const Axis& axis) {
  return py::dict("label"_a = to_text(axis.label), "low"_a = axis.low, "high"_a = axis.high,
                  "logarithmic"_a = axis.logarithmic, "categories"_a = to_texts(axis.categories));
}

py::dict described(const Raster& raster) {
  return py::dict("x"_a = raster.x, "y"_a = raster.y, "cell"_a = raster.cell,
                  "columns"_a = raster.columns, "values"_a = to_buffer(raster.values));
}

py::dict described(const Plot& plot) {
  constexpr std::array styles{"line", "dashes", "dots", "band", "bar"};
  py::list curves;
  for (const Curve& curve : plot.curves) {
    curves.append(py::dict("label"_a = to_text(curve.label),
                           "style"_a = styles.at(static_cast<std::size_t>(curve.style)),
                           "colour"_a = colour(curve.ink), "x"_a = to_buffer(curve.x),
                           "y"_a = to_buffer(curve.y), "far"_a = to_buffer(curve.far)));
  }
  py::list contours;
  for (const Contour& contour : plot.contours) {
    contours.append(py::dict("label"_a = to_text(contour.label), "colour"_a = colour(contour.ink),
                             "raster"_a = described(contour.raster), "level"_a = contour.level));
  }
  py::dict all("name"_a = to_text(plot.name), "title"_a = to_text(plot.title),
               "x"_a = described(plot.x), "y"_a = described(plot.y), "curves"_a = curves,
               "shaded"_a = plot.shaded, "shaded_label"_a = to_text(plot.shaded_label),
               "to_scale"_a = plot.to_scale, "contours"_a = contours);
  if (plot.map) {
    all["map"] =
        py::dict("raster"_a = described(plot.map->raster), "scale"_a = described(plot.map->scale));
  }
  return all;
}

void bind_reports(py::module_& module) {
  py::class_<Report>(module, "Report")
      .def("text",
           [](const Report& report) { return to_text(plain_text(report.title, report.findings)); })
      .def("warnings", [](const Report& report) { return to_texts(report.warnings); })
      .def("plots",
           [](const Report& report) {
             py::list plots;
             for (const Plot& plot : report.plots) plots.append(described(plot));
             return plots;
           })
      .def("write", [](const Report& report, const std::string& page) {
        exclusively([&] { write_report(report, {page}, {}); });
      });
}

}  // namespace

void bind_files(py::module_& module) {
  bind_reports(module);
  py::class_<File>(module, "File")
      .def(py::init<std::string>())
      .def(py::init<std::string, std::string>())
      .def(py::pickle([](const File& file) { return file.pickled(); },
                      [](const py::tuple& state) {
                        return std::make_unique<File>(state[0].cast<std::string>(),
                                                      state[1].cast<std::string>());
                      }))
      .def("members", members)
      .def("dataset", dataset)
      .def("text_attribute",
           [](const File& file, const std::string& name) {
             return to_text(file.read(
                 [&](const Hdf5Reader& reader) { return reader.text_attribute(name.c_str()); }));
           })
      .def("summary", [](const File& file) { return to_text(file.read(read_summary)); })
      .def("run_report", [](const File& file) { return file.read(run_report); })
      .def("study_size",
           [](const File& file) {
             return file.read([](const Hdf5Reader& reader) {
               reader.require_format("groutflow study", study_format_version);
               return reader.number_attribute("cases").value_or(0);
             });
           })
      .def("study_remarks", study_remarks)
      .def("study_report", [](const File& file, const std::string& folder) {
        return file.read([&](const Hdf5Reader& reader) { return study_report(reader, folder); });
      });
}

}  // namespace groutflow::python
