#include "python/bindings/call.hpp"

#include <pybind11/stl.h>

#include <chrono>
#include <clocale>
#include <mutex>

#include "solver/petsc/embedded.hpp"
#include "workflows/outputs.hpp"

namespace groutflow::python {
namespace {

/// Recursive, because Python's garbage collector may close a file during a signal check.
std::recursive_mutex& library_mutex() {
  static std::recursive_mutex mutex;
  return mutex;
}

/// A script may have set a locale with a decimal comma, in which C libraries misread numbers.
class PlainLocale {
 public:
  PlainLocale() : before_(uselocale(plain())) {}
  ~PlainLocale() { uselocale(before_); }
  PlainLocale(const PlainLocale&) = delete;
  PlainLocale& operator=(const PlainLocale&) = delete;
  PlainLocale(PlainLocale&&) = delete;
  PlainLocale& operator=(PlainLocale&&) = delete;

 private:
  static locale_t plain() {
    static auto* const locale = newlocale(LC_ALL_MASK, "C", nullptr);
    return locale;
  }

  locale_t before_;
};

/// Calls into Python during a workflow, and keeps the first exception that this raises.
class Callbacks {
 public:
  void note(std::string_view line) {
    guarded([line] {
      py::module_::import("logging")
          .attr("getLogger")("groutflow")
          .attr("info")("%s", to_text(line));
    });
  }

  /// Taking Python's lock may mean waiting for another thread, so it is done ten times a second.
  bool interrupted() {
    using namespace std::chrono_literals;
    if (const Clock::time_point now = Clock::now(); now - checked_ > 100ms) {
      checked_ = now;
      guarded([] {
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      });
    }
    return raised_ != nullptr;
  }

  void raise_again() const {
    if (raised_) std::rethrow_exception(raised_);
  }

 private:
  using Clock = std::chrono::steady_clock;

  void guarded(const std::function<void()>& python_code) {
    if (raised_) return;
    const py::gil_scoped_acquire lock;
    try {
      python_code();
    } catch (const py::error_already_set&) {
      raised_ = std::current_exception();
    }
  }

  Clock::time_point checked_ = Clock::now();
  std::exception_ptr raised_;
};

void translate_exception(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const py::error_already_set&) {
    throw;
  } catch (const py::builtin_exception&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    const py::object type = py::module_::import("groutflow.errors")
                                .attr(is_bad_input(error) ? "InputError" : "RunError");
    PyErr_SetObject(type.ptr(), to_text(error.what()).ptr());
  }
}

void end_unless_solving() {
  const std::unique_lock lock(library_mutex(), std::try_to_lock);
  if (lock.owns_lock()) end_embedded_petsc();
}

}  // namespace

FileReader Call::reader(FileReader from_disk) const {
  return [this, from_disk = std::move(from_disk)](const std::filesystem::path& path,
                                                  std::size_t limit) {
    const auto found = texts.find(path.string());
    return found != texts.end() ? found->second : from_disk(path, limit);
  };
}

void exclusively(const std::function<void()>& work) {
  const py::gil_scoped_release others_go_on;
  const std::scoped_lock lock(library_mutex());
  const PlainLocale locale;
  work();
}

void with_petsc(const Call& call, const std::function<void(const Ranks&, const Frontend&)>& work) {
  Callbacks callbacks;
  Frontend frontend;
  frontend.note = [&callbacks](std::string_view line) { callbacks.note(line); };
  if (call.in_main_thread)
    frontend.stop_requested = [&callbacks] { return callbacks.interrupted(); };
  std::vector<std::string> warnings;
  try {
    exclusively([&] {
      const EmbeddedPetsc petsc(call.communicator, call.petsc_options);
      // Python calls these in reverse order, so this one comes before that of mpi4py, which ends
      // MPI.
      [[maybe_unused]] static const int registered = Py_AtExit(end_unless_solving);
      work(petsc.ranks(), frontend);
      if (petsc.ranks().root()) warnings = unused_option_warnings(petsc.unused_options());
    });
  } catch (const std::exception&) {
    callbacks.raise_again();
    throw;
  }
  callbacks.raise_again();
  if (!warnings.empty()) py::module_::import("groutflow.errors").attr("warn")(to_texts(warnings));
}

py::str to_text(std::string_view text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(decoded);
}

py::list to_texts(const std::vector<std::string>& texts) {
  py::list list;
  for (const std::string& text : texts) list.append(to_text(text));
  return list;
}

py::bytearray to_buffer(const std::vector<double>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)};
}

void bind_calls(py::module_& module) {
  py::register_local_exception_translator(translate_exception);
  py::class_<Call>(module, "Call")
      .def(py::init<std::string, std::map<std::string, std::string>, std::vector<std::string>,
                    std::optional<int>, std::string, bool>());
}

}  // namespace groutflow::python
