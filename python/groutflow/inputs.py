"""Turns arguments into what the compiled readers take: file names and YAML."""

import itertools
import json
import numbers
import os
import re
from collections.abc import Iterator, Mapping
from typing import Any, cast

import numpy

from .errors import InputError

Path = str | os.PathLike[str]
Input = Path | Mapping[str, Any]

# The limits of a YAML file. They also stop a dict that contains itself.
_DEEPEST = 16
_LARGEST = 1 << 20
_MOST_PARTS = _LARGEST  # none is empty

_PLAIN_KEY = re.compile(r"[A-Za-z_][\w.]*", re.ASCII).fullmatch
_quoted = json.JSONEncoder(ensure_ascii=False).encode


def _wrong_type(value: Any, key: str, needed: str) -> InputError:
    """A table is only read from a file, which the stored case can then name."""
    remedy = ('Write the table with to_csv(index=False) and units in its headings, as in '
              '"Rate [L/min]", and give the path.' if hasattr(value, "to_csv")
              else f"Give {needed}.")
    return InputError(f"{key}: this cannot be of type {type(value).__name__}\n  {remedy}")


def require(value: Any, kind: type, key: str, needed: str) -> None:
    if not isinstance(value, kind):
        raise _wrong_type(value, key, needed)


def file_name(path: Path, key: str = "path", needed: str = "a path") -> bytes:
    if not isinstance(path, (str, bytes, os.PathLike)):
        raise _wrong_type(path, key, needed)
    name = os.fsencode(path)
    if not name or b"\0" in name:
        raise InputError(f"{key}: {name!r} cannot name a file")
    return name


def output_name(path: Path | None) -> bytes:
    return b"" if path is None else file_name(path, "output")


def scalar(value: Any, key: str) -> str:
    """Writes one value in YAML. Text is always quoted, so that it stays text."""
    if isinstance(value, (str, os.PathLike)):
        return _quoted(os.fspath(value))
    if value is None:
        return "null"
    if isinstance(value, (bool, numpy.bool_)):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    raise _wrong_type(value, key,
                      'a number, a list, a dict, or a quantity as text, such as "0.2 mm"')


def _parts(value: Any, key: str, depth: int) -> Iterator[str]:
    """Writes a value in YAML's flow style, with each key on a line that an error can quote."""
    if depth > _DEEPEST:
        raise InputError(f"{key}: this is nested too deeply\n  The limit is {_DEEPEST} levels.")
    if isinstance(value, numpy.ndarray):
        value = value.tolist()
    if isinstance(value, str) or not isinstance(value, (Mapping, list, tuple, range)):
        yield scalar(value, key)
        return
    indent = "\n" + "  " * (depth + 1)
    if isinstance(value, Mapping):
        yield "{"
        for name, item in value.items():
            if item is not None:
                name = str(name)
                yield f"{indent}{name if _PLAIN_KEY(name) else _quoted(name)}: "
                yield from _parts(item, f"{key}.{name}" if key else name, depth + 1)
                yield ","
        yield indent[:-2] + "}"
    else:
        yield "["
        for index, item in enumerate(value):
            yield indent
            yield from _parts(item, f"{key}[{index}]", depth + 1)
            yield ","
        yield indent[:-2] + "]"


def to_yaml(value: Any, key: str = "") -> bytes:
    parts = list(itertools.islice(_parts(value, key, 0), _MOST_PARTS + 1))
    text = "".join(parts).encode()
    if len(parts) > _MOST_PARTS or len(text) > _LARGEST:
        raise InputError(f"{key or 'the dict'}: this is too large\n"
                         "  The limit is 1 MiB, written as YAML. Give long series as files.")
    return text


def is_yaml(given: Any) -> bool:
    """Whether an input is given whole, as a dict or as lines of text, and not by its path."""
    return isinstance(given, Mapping) or (isinstance(given, str) and "\n" in given.strip())


def source(given: Input, kind: str, texts: dict[bytes, bytes], suffix: str = "") -> bytes:
    """Returns the name of an input. One that is no file is named as <case> is, in `texts`."""
    if not is_yaml(given):
        return file_name(cast(Path, given), kind, "a path, a dict, or the text of a YAML file")
    name = f"<{kind}>{suffix}".encode()
    texts[name] = given.encode() if isinstance(given, str) else to_yaml(given)
    if len(texts[name]) > _LARGEST:
        raise InputError(f"{kind}: this is too large\n  The limit is 1 MiB.")
    return name


def assignments(overrides: Mapping[str, Any] | None) -> list[bytes]:
    """Writes overrides as --set takes them. There a title is text as it stands, and not YAML."""
    if overrides is not None and not isinstance(overrides, Mapping):
        raise InputError('overrides must be a dict\n  Write {"injection.rate": "20 L/min"}. '
                         'A file to write is given as output="NAME".')
    return [f"{key}={value}".encode() if str(key).strip().lower() == "title" and value is not None
            else f"{key}=".encode() + re.sub(rb"\n *", b" ", to_yaml(value, key))
            for key, value in (overrides or {}).items()]


def key_ranges(vary: Mapping[str, Any] | None) -> list[str]:
    """Writes bounds as --vary takes them."""
    remedy = 'Write {"fracture.aperture": ("50 um", "500 um")}.'
    if vary is not None and not isinstance(vary, Mapping):
        raise InputError(f"vary must be a dict\n  {remedy}")
    ranges = []
    for key, bounds in (vary or {}).items():
        if not isinstance(bounds, (list, tuple, numpy.ndarray)) or len(bounds) != 2:
            raise InputError(f"vary: {key}: two bounds are needed\n  {remedy}")
        ranges.append(f"{key}={bounds[0]}..{bounds[1]}")
    return ranges


def shard_text(shard: Any) -> str:
    """Writes a shard as --shard takes it."""
    if not isinstance(shard, (list, tuple)) or len(shard) != 2:
        raise InputError(f"shard is {shard!r}\n  Give a pair, such as (0, 4) for shard 0 of 4.")
    return "{}/{}".format(*shard)
