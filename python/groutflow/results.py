"""What the workflows return."""

import functools
import json
import os
from typing import TYPE_CHECKING, Any, Union

import numpy

from . import _core, inputs, plots
from .errors import InputError
from .fields import Fields, optional_module, stored_fields, to_array

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class _CopiedReport:
    """What can be pickled of a report."""

    def __init__(self, report: "_Report") -> None:
        self._text: str = report.text()
        self._warnings: list[str] = report.warnings()
        self._plots: list[dict[str, Any]] = report.plots()

    def text(self) -> str:
        return self._text

    def warnings(self) -> list[str]:
        return self._warnings

    def plots(self) -> list[dict[str, Any]]:
        return self._plots

    def write(self, page: bytes) -> None:
        raise InputError("a copy of a study or a design cannot write its report\n"
                         "  Write it before the result is pickled.")


_Report = Union[_core.Report, _CopiedReport]


class Answer:
    """What every result has: a summary, warnings, the standard plots and a report.

    ``print(result)`` shows the answer and its tables in field units.

    Attributes:
        summary: The fields that the command prints with ``--json``, in SI units.
    """

    summary: dict[str, Any]

    def _report(self) -> _Report:
        raise NotImplementedError

    @property
    def warnings(self) -> list[str]:
        """The warnings, each of which was also issued as a GroutflowWarning."""
        return self.summary["warnings"]

    @property
    def plot_names(self) -> list[str]:
        """The names of the standard plots that this result has."""
        return [plot["name"] for plot in self._report().plots()]

    def plot(self, *names: str, ax: "Axes | None" = None, label: str = "") -> "Figure":
        """Draws standard plots with matplotlib, and returns the figure.

        Args:
            names: Some of `plot_names`. The default is all of them.
            ax: Axes of your own, into which one named plot is drawn. They may already hold the same
                plot of another result, whose unit of time is then kept.
            label: A name for this result in the legend.
        """
        known = {plot["name"]: plot for plot in self._report().plots()}
        if not known:
            raise InputError("this result has nothing to plot")
        if not all(isinstance(name, str) and name in known for name in names) or (
                ax is not None and len(names) != 1):
            which = "one" if ax is not None else "some"
            raise InputError(f"name {which} of this result's plots: {', '.join(known)}")
        if ax is None:
            return plots.figure_of([known[name] for name in names or known], str(label))
        inputs.require(ax, optional_module("matplotlib.axes").Axes, "ax", "one Axes of matplotlib")
        plots.draw(ax, known[names[0]], str(label))
        return ax.figure

    def write_report(self, path: inputs.Path) -> None:
        """Writes the HTML page of ``groutflow report``. Its plots need gnuplot."""
        self._report().write(inputs.file_name(path))

    def __str__(self) -> str:
        return self._report().text().rstrip()


class Result(Answer):
    """The result of a run. A comparison and a fit hold the run that they made."""

    def __init__(self, summary: dict[str, Any], source: "_core.Run | _core.File") -> None:
        self.summary = summary
        self._source = source

    @functools.cached_property
    def _file(self) -> _core.File:
        """A run in memory is turned into a file's image only if more than its history is read."""
        if isinstance(self._source, _core.File):
            return self._source
        return _core.File(b"<result>", self._source.image())

    def _report(self) -> _core.Report:
        return self._file.run_report()

    @functools.cached_property
    def history(self) -> Fields:
        """``time``, ``radius``, ``pressure``, ``rate``, ``volume`` and more, at every time step."""
        if isinstance(self._source, _core.File):
            return stored_fields(self._source, "/history")
        members, columns = self._source.history()
        return Fields(members, lambda name: to_array(*columns[name]))

    @functools.cached_property
    def fields(self) -> Fields:
        """Everything in the result file, by group, as in ``fields["holes"]["pressure"]``."""
        return stored_fields(self._file, "")

    @functools.cached_property
    def profiles(self) -> Fields:
        """A radial run's fields by snapshot and point, with ``radius`` and ``time``."""
        return stored_fields(self._file, "/profiles")

    @functools.cached_property
    def probes(self) -> Fields:
        """``pressure`` and ``aperture`` by time step and probe, with each probe's ``radius``."""
        return stored_fields(self._file, "/probes")

    @functools.cached_property
    def plane(self) -> Fields:
        """A planar run's ``x`` and ``y`` of the cells, ``time`` of the snapshots and ``front``."""
        return stored_fields(self._file, "/plane")

    @functools.cached_property
    def snapshots(self) -> list[Fields]:
        """A planar run's fields at each ``plane["time"]``, by row (y) and column (x)."""
        return [self.plane[name] for name in sorted(filter(str.isdigit, self.plane), key=int)]

    @property
    def case(self) -> str:
        """The case in YAML, with its overrides and defaults."""
        return self.fields["case"]

    def to_frame(self) -> "pandas.DataFrame":
        """Returns the history as a data frame, with the units in ``attrs["units"]``."""
        frame = self.history.to_frame()
        return frame[["time", *frame.columns.drop("time")]]

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.summary, self._file)

    def __repr__(self) -> str:
        history = self.history
        return (f"<{type(self).__name__}: radius {history['radius'][-1]:.4g} m "
                f"after {history['time'][-1]:.4g} s>")


class Comparison(Result):
    """The result of `compare`. Its summary has the misfits, and its history is the computed run."""

    @functools.cached_property
    def record(self) -> Fields:
        """A rig's record, with ``time``, and the groups ``measured`` and ``computed``."""
        return stored_fields(self._file, "/record")

    @functools.cached_property
    def observations(self) -> Fields:
        """Each observation's ``label``, and its ``measured`` and ``predicted`` low and high."""
        return stored_fields(self._file, "/observations")


class Fit(Comparison):
    """The result of `fit`: the comparison at the fitted values."""

    @property
    def parameters(self) -> dict[str, dict[str, Any]]:
        """For each fitted key, its ``value`` and the ``low`` and ``high`` of its 95 % interval."""
        return self.summary["parameters"]

    @property
    def fitted_case(self) -> str:
        """The case in YAML, with its overrides and the fitted values, which `run` takes."""
        if "case" not in self.fields.get("fit", {}):
            raise InputError("an earlier release stored this fit\n  Run its fitted case file.")
        return self.fields["fit"]["case"]


class Study(Answer):
    """The result of `sweep`. Every array has one value for each finished case, in order.

    Attributes:
        parameters: The values of the varied keys.
        results: The figures of each case's summary. They are NaN where a case has none.
        percentiles: P10, P50 and P90 of each figure, once the study is complete.
        sensitivity: Sobol indices by figure and key, if the study asks for them. The rows are the
            first-order and the total index, and the columns its value and 95 % interval.
        fields: Everything in study.h5, with each row's ``case``, ``status`` and ``stop_reason``.
    """

    def __init__(self, path: inputs.Path, file: _core.File,
                 summary: dict[str, Any] | None = None) -> None:
        self._file = file
        self._folder = inputs.file_name(os.path.dirname(os.path.abspath(path)))
        cases = int(file.study_size())
        self.fields = stored_fields(file, "")
        self.parameters, self.results, self.percentiles, self.sensitivity = (
            stored_fields(file, f"/{group}")
            for group in ("parameters", "results", "percentiles", "sensitivity"))
        self.summary = summary or self._stored_summary(cases)

    def _stored_summary(self, cases: int) -> dict[str, Any]:
        status = self.fields["status"].tolist()
        summary: dict[str, Any] = {"cases": cases, "finished": len(status)}
        summary.update((word, status.count(word)) for word in ("ok", "failed", "invalid"))
        if self.percentiles:
            summary["percentiles"] = {name: dict(zip(("p10", "p50", "p90"), three.tolist()))
                                      for name, three in self.percentiles.items()}
        return summary

    @functools.cached_property
    def _own_report(self) -> _Report:
        return self._file.study_report(self._folder)

    @functools.cached_property
    def _remarks(self) -> tuple[list[str], list[str]]:
        return self._file.study_remarks(self._folder)

    def _report(self) -> _Report:
        return self._own_report

    def __getstate__(self) -> dict[str, Any]:
        """A copy may outlive the folder, so it takes what it would have read there."""
        return {**vars(self), "_own_report": _CopiedReport(self._own_report),
                "_remarks": self._remarks}

    @property
    def warnings(self) -> list[str]:
        """The commonest warnings and errors of the cases. `to_frame` has those of each case."""
        return self._report().warnings()

    def to_frame(self) -> "pandas.DataFrame":
        """Returns the rows of summary.csv as a data frame, indexed by case."""
        warnings, messages = self._remarks
        frame = optional_module("pandas").DataFrame(
            {"case": self.fields["case"].astype(int), **self.parameters,
             "status": self.fields["status"], "stop_reason": self.fields["stop_reason"],
             **self.results, "warnings": warnings, "message": messages}).set_index("case")
        frame.attrs["units"] = {**self.parameters.units, **self.results.units}
        return frame

    def __repr__(self) -> str:
        return f"<Study: {self.summary['ok']} of {self.summary['cases']} cases ok>"


class Design(Answer):
    """The result of `design`."""

    def __init__(self, summary: str, report: _Report) -> None:
        self.summary = json.loads(summary)
        self._own_report = report

    def _report(self) -> _Report:
        return self._own_report

    def __reduce__(self) -> tuple[Any, ...]:
        return Design, (json.dumps(self.summary), _CopiedReport(self._own_report))

    @property
    def stages(self) -> dict[str, numpy.ndarray]:
        """Each field of the summary's ``stages`` as an array. NaN stands for a missing number."""
        return _columns(self.summary.get("stages", []))

    @property
    def water_tests(self) -> dict[str, numpy.ndarray]:
        """The same for the water tests, without their lists of steps."""
        return _columns(self.summary.get("water_test", {}).get("tests", []))

    def to_frame(self) -> "pandas.DataFrame":
        """Returns the stages, or else the water tests, as a data frame."""
        return optional_module("pandas").DataFrame(self.stages or self.water_tests)

    def __repr__(self) -> str:
        return f"<Design: {', '.join(self.summary)}>"


def _columns(rows: list[dict[str, Any]]) -> dict[str, numpy.ndarray]:
    columns = {}
    for name in dict.fromkeys(name for row in rows for name in row):
        values = [row.get(name) for row in rows]
        kinds = {type(value) for value in values} - {type(None)}
        if not kinds & {list, dict}:
            columns[name] = numpy.array(values, dtype=float if kinds <= {int, float} else object)
    return columns


def result_in(file: _core.File) -> Result:
    kinds = {"comparison": Comparison, "fit": Fit}
    return kinds.get(file.text_attribute("kind"), Result)(json.loads(file.summary()), file)
