"""Turns what a user holds into arrays that C can read. Types and shapes are checked here, and the numbers by the solver."""
from __future__ import annotations

import numbers
from collections.abc import Sequence
from ctypes import addressof, c_char
from typing import Any, Protocol, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import BY_COLUMNS, BY_ROWS, COMPRESSED_COLUMNS, COMPRESSED_ROWS, INT32_MAX, CMatrix

Doubles = NDArray[np.float64]


class SparseMatrix(Protocol):
    """A SciPy sparse matrix or array, in any format."""

    def tocsr(self) -> Any:
        ...


MatrixLike = Union[ArrayLike, SparseMatrix]
FrictionIndex = Union[ArrayLike, Sequence[Union[int, None]]]

_DOUBLE = np.dtype(np.float64)


class Arguments:
    """Gives the addresses of one call's arrays, and keeps those arrays alive."""

    __slots__ = ("_kept",)

    def __init__(self) -> None:
        self._kept: list[NDArray[Any]] = []

    def matrix(self, given: MatrixLike, name: str) -> CMatrix:
        if hasattr(given, "tocsr"):
            return self._sparse(given, name)
        array = _doubles(given, name)
        rows, columns = _shape((0, 0) if array.shape == (0,) else array.shape, name)
        if not array.flags.c_contiguous and array.flags.f_contiguous:
            return CMatrix(BY_COLUMNS, rows, columns, self._address(array.T))
        return CMatrix(BY_ROWS, rows, columns, self._address(array))

    def vector(self, given: ArrayLike, length: int, name: str) -> int:
        """A row or a column of a matrix serves as well."""
        array = _doubles(given, name)
        return self._address(array if array.shape == (length,) else _of_length(array, length, name))

    def bounds(self, given: ArrayLike | None, length: int, name: str, unbounded: float) -> int | None:
        """One number stands for all entries, and an entry of None for no bound."""
        if given is None:
            return None
        array = _doubles(given, name, unbounded)
        return self._address(np.full(length, array) if array.ndim == 0 else _of_length(array, length, name))

    def indices(self, given: ArrayLike, name: str, per_row: tuple[int, ...] = ()) -> tuple[int, int]:
        """The address, and the number of rows."""
        source: Any = given
        array = _array(source if hasattr(source, "__array__") or not hasattr(source, "__iter__") else list(source), name)
        if array.size == 0:
            return 0, 0
        if array.ndim == 0 or array.shape[1:] != per_row:
            wanted = f"rows of {per_row[0]} indices" if per_row else "indices"
            raise ValueError(f"{name} must be a list of {wanted}, but its shape is {array.shape}")
        if array.dtype.kind not in "iuf":
            raise ValueError(f"{name} must hold the indices of variables, but its type is {array.dtype}")
        wrong = np.argwhere(~((array == np.floor(array)) & (array >= 0) & (array <= INT32_MAX)))
        if len(wrong):
            raise ValueError(f"{_place(name, wrong[0])} is {array[tuple(wrong[0])]}, which is not the index of a variable")
        return self._address(array.astype(np.int32)), len(array)

    def friction_index(self, given: FrictionIndex, length: int) -> int:
        """None and -1 both stand for no index."""
        array = _of_length(_doubles(given, "friction_index", none=-1), length, "friction_index").ravel()
        wrong = np.flatnonzero(~((array == np.floor(array)) & (array >= -1) & (array <= INT32_MAX)))
        if len(wrong):
            raise ValueError(f"friction_index[{wrong[0]}] is {array[wrong[0]]}, which is not None, -1 or the index of a variable")
        return self._address(array.astype(np.int32))

    def _sparse(self, given: Any, name: str) -> CMatrix:
        rows, columns = _shape(given.shape, name)
        by_columns = getattr(given, "format", None) == "csc"
        compressed = given if by_columns else given.tocsr()
        if compressed.dtype != _DOUBLE and not compressed.has_canonical_format:
            # Repeats add up in the matrix's own type, where True + True is True.
            compressed = compressed.copy()
            compressed.sum_duplicates()
        starts, indices = compressed.indptr, compressed.indices
        if len(starts) != (columns if by_columns else rows) + 1 or starts[-1] > min(len(indices), len(compressed.data)):
            raise ValueError(f"{name} is damaged: its indptr does not fit its shape, indices and data")
        if starts[-1] > INT32_MAX:
            raise ValueError(f"{name} has {starts[-1]} entries, but the most is {INT32_MAX}")
        return CMatrix(
            COMPRESSED_COLUMNS if by_columns else COMPRESSED_ROWS, rows, columns, self._address(_doubles(compressed.data, name)),
            self._address(starts.astype(np.int32, copy=False)), self._address(indices.astype(np.int32, copy=False)),
        )

    def _address(self, array: NDArray[Any]) -> int:
        flags = array.flags
        if not (flags.c_contiguous and flags.aligned):
            array = array.copy()
        self._kept.append(array)
        # NumPy's own way goes through several calls in Python, which show in a loop of small solves.
        return addressof(c_char.from_buffer(array.data)) if flags.writeable and array.size else array.ctypes.data


def _doubles(given: Any, name: str, none: float | None = None) -> Doubles:
    if type(given) is np.ndarray and given.dtype is _DOUBLE:
        return given
    array = _array(given.toarray() if hasattr(given, "tocsr") else given, name)
    if array.dtype.kind in "biuf":
        return array.astype(np.float64, copy=False)
    if array.dtype.kind not in "OUS":
        raise ValueError(f"{name} must hold real numbers, but its type is {array.dtype}")
    entries = np.asarray(given, dtype=object)
    return np.array([_double(entry, name, place, none) for place, entry in np.ndenumerate(entries)]).reshape(entries.shape)


def _double(entry: Any, name: str, place: tuple[int, ...], none: float | None) -> float:
    """Takes fractions, decimals and whole numbers of any size, but no text and nothing complex."""
    if entry is None and none is not None:
        return none
    is_complex = isinstance(entry, numbers.Complex) and not isinstance(entry, numbers.Real)
    if not is_complex and not isinstance(entry, (str, bytes)):
        try:
            return float(entry)
        except OverflowError:
            raise ValueError(f"{_place(name, place)} is too large for a double") from None
        except (TypeError, ValueError):
            pass
    raise ValueError(f"{_place(name, place)} is {entry!r:.60}, which is not a real number")


def _array(given: Any, name: str) -> NDArray[Any]:
    if isinstance(given, (list, tuple)) and given and hasattr(given[0], "__len__") and np.ndim(given[0]) > 0:
        _require_equal_rows(given, name)
    if isinstance(given, np.ndarray) and np.any(mask := getattr(given, "mask", False)):
        raise ValueError(f"{_place(name, np.argwhere(mask)[0])} is masked, so it has no value")
    try:
        return np.asarray(given)
    except ValueError as error:
        raise ValueError(f"{name} is not an array of numbers: {error}") from None


def _require_equal_rows(rows: Any, name: str) -> None:
    width = len(rows[0])
    for i, row in enumerate(rows):
        if not hasattr(row, "__len__"):
            raise ValueError(f"{name}[{i}] is {row!r:.60}, but {name}[0] is a row of {width} entries")
        if len(row) != width:
            raise ValueError(f"{name}[{i}] has {len(row)} entries, but {name}[0] has {width}")


def _shape(shape: tuple[int, ...], name: str) -> tuple[int, int]:
    if len(shape) != 2:
        raise ValueError(f"{name} must be a matrix, but its shape is {shape}")
    if shape[0] >= INT32_MAX or shape[1] >= INT32_MAX:
        raise ValueError(f"{name} is too large: its shape is {shape}")
    return shape[0], shape[1]


def _of_length(array: Doubles, length: int, name: str) -> Doubles:
    if array.ndim != 1 and not (array.ndim == 2 and 1 in array.shape):
        raise ValueError(f"{name} must be a vector, but its shape is {array.shape}")
    if array.size != length:
        raise ValueError(f"{name} has {array.size} entries, but {length} are needed")
    return array


def _place(name: str, index: Any) -> str:
    return f"{name}[{', '.join(map(str, index))}]" if len(index) else name
