"""Named NumPy arrays with their units."""

import importlib
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy

from . import _core
from .errors import InputError

if TYPE_CHECKING:
    import pandas


def optional_module(name: str) -> Any:
    """Imports a library that only some methods need."""
    try:
        return importlib.import_module(name)
    except ImportError as error:
        package = name.split(".")[0]
        raise ImportError(f"This needs {package}. Install it with pip, or as Debian's "
                          f"python3-{package}.") from error


def to_array(buffer: bytearray, dtype: str = "float64") -> numpy.ndarray:
    return numpy.frombuffer(buffer).astype(dtype, copy=False)


class Fields(Mapping[str, Any]):
    """A read-only dict of NumPy arrays in SI units. An entry may itself be a Fields.

    Each array is made when it is first asked for, and is read-only too: change a copy of it.

    Attributes:
        units: The unit of each array, such as ``"m3/s"``.
        descriptions: What each array holds.
    """

    def __init__(self, members: list[list[str]], read: Callable[[str], Any]) -> None:
        """A member is its name, followed for an array by its unit and description."""
        self._names = [member[0] for member in members]
        self.units = {member[0]: member[1] for member in members if len(member) > 1}
        self.descriptions = {member[0]: member[2] for member in members if len(member) > 1}
        self._read = read
        self._values: dict[str, Any] = {}

    def __getitem__(self, name: str) -> Any:
        if name not in self._values:
            if name not in self._names:
                raise KeyError(f"{name!r} is not among the fields: {', '.join(self) or 'none'}")
            value = self._values[name] = self._read(name)
            if isinstance(value, numpy.ndarray):
                value.flags.writeable = False
        return self._values[name]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        names = (f"{name} [{self.units[name]}]" if name in self.units else f"{name}/"
                 for name in self)
        return f"<Fields: {', '.join(names)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        members = [[name, self.units[name], self.descriptions[name]] if name in self.units
                   else [name] for name in self]
        return Fields, (members, dict(self).__getitem__)

    def _arrays(self, prefix: str = "") -> Iterator[tuple[str, numpy.ndarray, str]]:
        """The name, values and unit of each array, with those of the groups within."""
        for name, value in self.items():
            if isinstance(value, Fields):
                yield from value._arrays(f"{prefix}{name}.")
            else:
                yield prefix + name, numpy.asarray(value), self.units[name]

    def to_frame(self) -> "pandas.DataFrame":
        """Returns the arrays as the columns of a data frame, with the units in its ``attrs``.

        They must be one-dimensional and of one length. Those of a group within are named as
        ``measured.rate`` is.
        """
        arrays = list(self._arrays())
        shapes = {values.shape: name for name, values, _ in arrays}
        if len(shapes) > 1 or any(len(shape) != 1 for shape in shapes):
            listed = ", ".join(f"{name} is {shape}" for shape, name in shapes.items())
            raise InputError(f"these arrays are not the columns of one table: {listed}\n"
                             "  Give those that you need to pandas.DataFrame.")
        frame = optional_module("pandas").DataFrame({name: values for name, values, _ in arrays})
        frame.attrs["units"] = {name: unit for name, _, unit in arrays}
        return frame


def stored_fields(file: _core.File, group: str) -> Fields:
    """The members of a group in an HDF5 file. A group that the file lacks is empty."""
    members = file.members(group)
    groups = {member[0] for member in members if len(member) == 1}

    def read(name: str) -> Any:
        path = f"{group}/{name}"
        if name in groups:
            return stored_fields(file, path)
        dtype, shape, values = file.dataset(path)
        if isinstance(values, bytearray):
            return to_array(values, dtype).reshape(shape)
        return numpy.array(values, dtype=object) if shape else values[0]

    return Fields(members, read)
