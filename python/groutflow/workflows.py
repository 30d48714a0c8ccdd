"""The functions that match the commands."""

import contextlib
import json
import os
import shutil
import tempfile
import threading
import weakref
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from . import _core, inputs
from .errors import GroutflowError, InputError, RunError, warn
from .inputs import Input, Path
from .results import Comparison, Design, Fit, Result, Study, result_in

Overrides = Mapping[str, Any] | None
Bounds = Mapping[str, Sequence[str | float]]


@contextlib.contextmanager
def _same_on_every_rank(comm: Any) -> Iterator[list[object]]:
    """Raises an error on every rank unless all add the same arguments to the list.

    A rank that refused its arguments on its own would leave the others waiting for it.
    """
    arguments: list[object] = []
    try:
        yield arguments
    except Exception:
        if comm is not None:
            comm.allgather(None)
        raise
    if comm is not None and any(theirs != arguments for theirs in comm.allgather(arguments)):
        raise InputError("the ranks of comm were given different arguments\n"
                         "  Give them all the same, or leave comm out to run a case on each.")


def _call(arguments: list[object], name: bytes, texts: dict[bytes, bytes], overrides: Overrides,
          comm: Any = None, petsc_options: str = "") -> _core.Call:
    """Returns what every workflow is given, and adds it to `arguments`."""
    inputs.require(petsc_options, str, "petsc_options", 'one text, such as "-pc_type gamg"')
    assignments = inputs.assignments(overrides)
    arguments += name, texts, assignments, petsc_options
    return _core.Call(name, texts, assignments, None if comm is None else comm.py2f(),
                      petsc_options, threading.current_thread() is threading.main_thread())


def _communicator(comm: Any) -> Any:
    """Returns mpi4py's communicator, or None if this process is to work alone."""
    if comm is None:
        return None
    if hasattr(comm, "tompi4py"):
        comm = comm.tompi4py()
    if not hasattr(comm, "py2f") or not comm:
        raise InputError("comm must be a communicator of mpi4py or petsc4py that holds this rank")
    return comm if comm.size > 1 else None


def _new_folder(comm: Any) -> str:
    """Ranks on other nodes share the working folder, and seldom the system's temporary one."""
    if comm is None:
        return tempfile.mkdtemp(prefix="groutflow-")
    name = os.path.abspath(comm.bcast(f".groutflow-{os.urandom(8).hex()}"))
    os.makedirs(name, exist_ok=True)
    return name


@contextlib.contextmanager
def _temporary_result(comm: Any) -> Iterator[bytes]:
    folder = _new_folder(comm)
    try:
        yield os.fsencode(os.path.join(folder, "result.h5"))
    finally:
        if comm is not None:
            comm.barrier()
        shutil.rmtree(folder, ignore_errors=True)


def _solve(case: _core.Run, call: _core.Call, output: bytes, temporary: bool, fresh: bool,
           estimate_error: bool) -> Result:
    case.solve(call, output, temporary, fresh, estimate_error)
    if case.interrupted:  # by a signal to another rank
        raise KeyboardInterrupt
    try:
        case.check()
    except GroutflowError as error:
        error.result = None if case.empty else Result(json.loads(case.summary()), case)
        raise
    if not output:
        return Result(json.loads(case.summary()), case)
    result = result_in(_core.File(case.saved))
    result.summary["output"] = None if temporary else os.fsdecode(case.saved)
    return result


def run(case: Input, overrides: Overrides = None, *, output: Path | None = None,
        estimate_error: bool = False, fresh: bool = False, comm: Any = None,
        petsc_options: str = "") -> Result:
    """Solves a case, as ``groutflow run`` does.

    Args:
        case: The path of a case file, its YAML text, or a dict with the same keys. Quantities are
            text with a unit, such as ``"0.2 mm"``. Paths in a dict or a text are relative to the
            working folder.
        overrides: Keys to change, such as ``{"injection.rate": "20 L/min"}``. None removes a key,
            and a dict replaces a whole section.
        output: An HDF5 file to write, with its XDMF file for ParaView. Without it no file is left.
        estimate_error: Whether to run again on a finer mesh, and give each figure's error.
        fresh: Whether to discard the checkpoint of an unfinished planar run at `output`.
        comm: A communicator of mpi4py or petsc4py, whose ranks all call this and solve the case
            together. Without it, this process solves the case alone.
        petsc_options: Options for PETSc's solvers, such as ``"-pc_type gamg"``.

    Raises:
        InputError: The case is wrong, or can never stop.
        RunError: The solve failed. The error's ``result`` holds what was computed.
    """
    comm = _communicator(comm)
    texts: dict[bytes, bytes] = {}
    with _same_on_every_rank(comm) as arguments:
        path = inputs.output_name(output)
        arguments += path, estimate_error, fresh
        call = _call(arguments, inputs.source(case, "case", texts), texts, overrides, comm,
                     petsc_options)
    read = _core.Run(call, estimate_error)
    # A plane's snapshots may not fit in memory, and each rank holds only a part of them.
    if not path and (read.planar or comm is not None):
        with _temporary_result(comm) as path:
            result = _solve(read, call, path, True, fresh, estimate_error)
    else:
        result = _solve(read, call, path, False, fresh, estimate_error)
    warn(result.warnings)
    return result


def sweep(study: Input, overrides: Overrides = None, *, output: Path | None = None,
          shard: tuple[int, int] = (0, 1), merge: Sequence[Path] = (), comm: Any = None,
          petsc_options: str = "") -> Study:
    """Runs every case of a study, or those that are left, as ``groutflow sweep`` does.

    A case that fails or is invalid does not stop the others. It gets a row, and a warning.

    Args:
        study: The path of a study file, or a dict with the same keys. Its ``base`` may be a dict.
        overrides: Keys to change in the base case.
        output: The study's folder, from which an interrupted study resumes. Without it, a temporary
            folder is used, and is removed with the result.
        shard: ``(i, n)`` runs only every n-th case, from case i.
        merge: Other folders of the same study, whose rows are taken in first.
        comm: A communicator, whose ranks all call this and share the cases.
        petsc_options: Options for PETSc's solvers.
    """
    comm = _communicator(comm)
    texts: dict[bytes, bytes] = {}
    with _same_on_every_rank(comm) as arguments:
        if isinstance(study, Mapping) and inputs.is_yaml(study.get("base")):
            study = {**study, "base": inputs.source(study["base"], "base", texts).decode()}
        path, part = inputs.output_name(output), inputs.shard_text(shard)
        merged = [inputs.file_name(other, "merge") for other in _as_list(merge)]
        arguments += path, part, merged
        call = _call(arguments, inputs.source(study, "study", texts), texts, overrides, comm,
                     petsc_options)
    folder = os.fsdecode(path) or _new_folder(comm)
    with contextlib.ExitStack() as cleanup:
        if not path and (comm is None or comm.rank == 0):
            cleanup.callback(_remove_own_folder, folder, os.getpid())
        summary, warnings = _core.sweep(call, os.fsencode(folder), part, merged)
        table = os.path.join(folder, "study.h5")
        result = Study(table, _core.File(os.fsencode(table)), json.loads(summary))
        if comm is not None:
            comm.barrier()
        weakref.finalize(result, cleanup.pop_all().close)
    warn(warnings + result.warnings)
    return result


def _remove_own_folder(folder: str, process: int) -> None:
    if os.getpid() == process:  # and not a forked child
        shutil.rmtree(folder, ignore_errors=True)


def _as_list(one_or_more: Any) -> list[Any]:
    return list(one_or_more) if isinstance(one_or_more, (list, tuple)) else [one_or_more]


def _field_test(case: Input, records: Input | Sequence[Input], vary: Bounds | None,
                overrides: Overrides, drive: str | None, output: Path | None, comm: Any,
                fitting: bool, starts: int | None) -> Any:
    texts: dict[bytes, bytes] = {}
    with _same_on_every_rank(comm) as arguments:
        if starts is not None and starts not in range(1, 10_001):
            raise InputError(f"starts is {starts!r}\n  Give a whole number from 1 to 10000.")
        names = [inputs.source(record, f"record {number}", texts, ".yaml")
                 for number, record in enumerate(_as_list(records), 1)]
        inputs.assignments(overrides)  # refuses what cannot be merged with the drive
        if drive is not None:
            overrides = {**(overrides or {}), "record.drive": drive}
        request = (names, inputs.key_ranges(vary), inputs.output_name(output), fitting,
                   starts and int(starts))
        arguments += request
        call = _call(arguments, inputs.source(case, "case", texts), texts, overrides, comm)
    summary, saved, image = _core.field_test(call, *request)
    result = (Fit if fitting else Comparison)(
        json.loads(summary), _core.File(saved) if saved else _core.File(b"<result>", image))
    warn(result.warnings)
    return result


def compare(case: Input, records: Input | Sequence[Input] = (), *, vary: Bounds | None = None,
            overrides: Overrides = None, drive: str | None = None,
            output: Path | None = None) -> Comparison:
    """Compares a case with what was measured, as ``groutflow compare`` does.

    Args:
        case: As for `run`.
        records: A rig's record, observations, or a list of both. Observations may be a dict. The
            default is the case's ``record.file``.
        vary: Keys that are known only as ranges, such as
            ``{"injection.rate": ("40 L/min", "70 L/min")}``. The prediction is then a range too.
        overrides: Keys to change. Those under ``record`` say how the record is read.
        drive: ``"pressure"`` or ``"rate"``, to pump as the record did, and not as the case says.
        output: An HDF5 file to write.
    """
    return _field_test(case, records, vary, overrides, drive, output, None, False, None)


def fit(case: Input, records: Input | Sequence[Input] = (), vary: Bounds | None = None, *,
        overrides: Overrides = None, drive: str | None = None, starts: int | None = None,
        output: Path | None = None, comm: Any = None) -> Fit:
    """Calibrates keys to what was measured, as ``groutflow fit`` does.

    Args:
        case: As for `run`.
        records: As for `compare`.
        vary: The keys to fit with their bounds, such as
            ``{"fracture.aperture": ("50 um", "500 um")}``.
        overrides: Keys to change.
        drive: As for `compare`.
        starts: The number of searches. The default is 2, and 2 more for each key.
        output: An HDF5 file to write. The fitted case is written beside it, as YAML.
        comm: A communicator, whose ranks all call this and share the searches.

    Raises:
        RunError: The search did not converge. The error's ``result`` holds the best fit so far.
    """
    result = _field_test(case, records, vary, overrides, drive, output, _communicator(comm), True,
                         starts)
    if not result.summary["converged"]:
        error = RunError("the fit did not converge\n  Try other bounds, or more starts.")
        error.result = result
        raise error
    return result


def design(site: Input, overrides: Overrides = None) -> Design:
    """Works out water tests and the allowed pressure and GIN, as ``groutflow design`` does.

    Args:
        site: The path of a site file or of a file of water tests, or a dict with a site's keys.
        overrides: Keys to change.
    """
    texts: dict[bytes, bytes] = {}
    call = _call([], inputs.source(site, "site", texts), texts, overrides)
    result = Design(*_core.design(call))
    warn(result.warnings)
    return result


def load(path: Path) -> Any:
    """Opens a stored result, from this or any earlier release.

    Args:
        path: The HDF5 file of a run, a comparison or a fit, or the folder of a study.

    Returns:
        A Result, Comparison, Fit or Study. A run that did not finish is opened with a warning.
    """
    name = os.fsdecode(inputs.file_name(path))
    if os.path.isdir(name):
        name = os.path.join(name, "study.h5")
    partial = os.path.splitext(name)[0] + ".partial.h5"
    if not os.path.exists(name) and os.path.exists(partial):
        raise InputError(f"{name}: there is no such file\n"
                         f"  The run did not finish. What it computed is in {partial}.")
    file = _core.File(os.fsencode(name))
    if file.text_attribute("format") == "groutflow study":
        study = Study(name, file)
        warn(study.warnings)
        return study
    result = result_in(file)
    result.summary["output"] = name
    if (status := file.text_attribute("status")) != "complete":
        result.warnings.insert(0, f"This run did not finish: its status is {status}, and its last "
                                  f"values are no answer. {file.text_attribute('message')}")
    warn(result.warnings)
    return result
