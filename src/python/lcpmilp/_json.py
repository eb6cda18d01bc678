"""Problems and results in the JSON of the lcp command, whose keys are the package's names in camel case."""
from __future__ import annotations

import dataclasses
import json
import re
from collections.abc import Mapping
from math import inf
from typing import Any, TypeVar

import numpy as np

from ._arrays import _doubles
from ._results import Result

R = TypeVar("R", bound=Result)

_MATRICES = ("M", "A", "B", "constraints", "quadratic")
_INDICES = ("pairs", "integers", "friction_index")
_NO_BOUND = {"lower": -inf, "upper": inf, "row_lower": -inf, "row_upper": inf}


def snake(key: str) -> str:
    return re.sub(r"(?<=[a-z])[A-Z]", lambda capital: "_" + capital[0].lower(), key)


def write_problem(arguments: Mapping[str, Any], path: str) -> None:
    """The arguments are those of solve, solve_lpcc or solve_game."""
    given = {name: value for name, value in arguments.items() if value is not None}
    parts = {name: _matrix(given[name], name) for name in _MATRICES if name in given}
    shapes = {name: given[name].shape if hasattr(given[name], "tocsr") else np.shape(part) for name, part in parts.items()}
    rows, columns = (*shapes.get("M", shapes.get("constraints", (0,))), None)[:2]
    columns = np.size(given["objective"]) if "objective" in given else columns or shapes.get("quadratic", (0,))[0]
    for name, value in given.items():
        if name in _INDICES:
            parts[name] = _indices(value, name)
        elif name not in _MATRICES:
            vector = _doubles(value, name, _NO_BOUND.get(name))
            if vector.ndim > 1 and vector.size not in vector.shape:
                raise ValueError(f"{name} must be a vector, but its shape is {vector.shape}")
            length = rows if name.startswith("row_") else columns
            parts[name] = (np.full(length, vector) if vector.ndim == 0 and name in _NO_BOUND else vector.ravel()).tolist()
    if "constraints" in parts and "row_lower" not in parts:
        parts["row_lower"] = [None] * rows
    with open(path, "w", encoding="utf-8") as file:
        json.dump({re.sub(r"_(.)", lambda start: start[1].upper(), name): part for name, part in parts.items()}, file)


def read_problem(parts: Mapping[str, Any]) -> dict[str, Any]:
    """The inverse of write_problem. A matrix that the command gives by its entries is sparse if SciPy is installed."""
    named = {snake(key): part for key, part in parts.items()}
    columns = len(named.get("q", named.get("lower", ())))
    arguments: dict[str, Any] = {}
    for name, part in named.items():
        if isinstance(part, dict):
            arguments[name] = _from_entries(part["entries"], (len(named["row_lower"]) if name == "constraints" else columns, columns))
        elif name in _INDICES:
            indices = np.array([-1 if index is None else index for index in part], dtype=np.int64)
            arguments[name] = indices.reshape(-1, 2) if name == "pairs" else indices
        elif name in _MATRICES:
            arguments[name] = np.array(part, dtype=np.float64) if part else np.zeros((0, columns))
        else:
            arguments[name] = np.array([_NO_BOUND[name] if value is None else value for value in part], dtype=np.float64)
    return arguments


def read_result(kind: type[R], answer: Mapping[str, Any]) -> R:
    """A back end may report no counts, which are then 0."""
    named = {snake(key): value for key, value in answer.items()}
    values: dict[str, Any] = {}
    for field in dataclasses.fields(kind):
        value = named.get(field.name)
        if str(field.type) == "Doubles":
            values[field.name] = np.array(value or (), dtype=np.float64)
        elif str(field.type) == "int":
            values[field.name] = value or 0
        elif field.init and not isinstance(value, dict) and (value is not None or _is_required(field)):
            values[field.name] = value
    return kind(**values)


def _is_required(field: dataclasses.Field[Any]) -> bool:
    return field.default is dataclasses.MISSING and field.default_factory is dataclasses.MISSING


def _matrix(given: Any, name: str) -> Any:
    if not hasattr(given, "tocsr"):
        dense = _doubles(given, name)
        if dense.ndim != 2 and dense.size > 0:
            raise ValueError(f"{name} must be a matrix, but its shape is {dense.shape}")
        return dense.tolist()
    entries = given.tocsr().tocoo()
    listed = list(zip(entries.row.tolist(), entries.col.tolist(), _doubles(entries.data, name).tolist()))

    # A list of entries has no shape, so the last corner is spelt out.
    return {"entries": listed + [(given.shape[0] - 1, given.shape[1] - 1, 0)] * (0 not in given.shape)}


def _indices(given: Any, name: str) -> list[Any]:
    listed = [np.asarray(index).tolist() for index in given]
    return [None if index == -1 else index for index in listed] if name == "friction_index" else listed


def _from_entries(entries: list[list[float]], shape: tuple[int, int]) -> Any:
    table = np.array(entries, dtype=np.float64).reshape(-1, 3)
    places = (table[:, 0].astype(np.int64), table[:, 1].astype(np.int64))
    try:
        from scipy.sparse import csr_matrix
    except ImportError:
        dense = np.zeros(shape)
        dense[places] = table[:, 2]
        return dense
    return csr_matrix((table[:, 2], places), shape=shape)
