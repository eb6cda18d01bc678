"""Derivatives of a solution with respect to q and M."""
from __future__ import annotations

import ctypes
import threading
import weakref
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from . import _library
from ._arrays import Arguments, Doubles, MatrixLike, _doubles
from ._library import ERRORS, CResult
from ._results import _vector
from ._solve import _lcp


class Derivative:
    """The factors at one solution, made by lcpmilp.derivative.

    one_sided: whether some z[i] is at a bound while w[i] is zero. jvp then holds for a step in the direction given and not in its
        opposite, and vjp for the changes that keep those z[i] at their bounds.
    """

    def __init__(self, M: MatrixLike, q: ArrayLike, z: ArrayLike, lower: ArrayLike | None, upper: ArrayLike | None) -> None:
        arrays, self._handle, self._lock = Arguments(), ctypes.c_void_p(), threading.Lock()
        matrix, constants, least, most = _lcp(arrays, M, q, lower, upper)
        point = arrays.vector(z, matrix.rows, "z")
        _, self.one_sided = _read(_library.new_derivative(matrix, constants, point, least, most, ctypes.byref(self._handle)))
        weakref.finalize(self, _library.free_derivative, self._handle).atexit = False
        self._z = _doubles(z, "z").flatten()
        self._pattern: Any = M.tocsr().astype(np.float64) if hasattr(M, "tocsr") else None
        if self._pattern is not None:
            self._pattern.sum_duplicates()

    def jvp(self, dq: ArrayLike, dM: MatrixLike | None = None) -> Doubles:
        """dz, the rate of change of z as q moves along dq and M along dM."""
        arrays = Arguments()
        direction, change = arrays.vector(dq, len(self._z), "dq"), None if dM is None else arrays.matrix(dM, "dM")
        with self._lock:
            return _read(_library.jvp(self._handle, direction, change))[0]

    def vjp(self, g: ArrayLike) -> tuple[Doubles, Any]:
        """(gq, gM), the gradients of g @ z. gM is outer(gq, z); for a sparse M it is a sparse matrix with the same entries stored."""
        arrays = Arguments()
        with self._lock:
            gq = _read(_library.vjp(self._handle, arrays.vector(g, len(self._z), "g")))[0]
        if self._pattern is None:
            return gq, np.outer(gq, self._z)
        gM = self._pattern.copy()
        gM.data = np.repeat(gq, np.diff(gM.indptr)) * self._z[gM.indices]
        return gq, gM

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Derivative holds its factors in the solver, and cannot be copied or pickled")


def derivative(M: MatrixLike, q: ArrayLike, z: ArrayLike, lower: ArrayLike | None = None, upper: ArrayLike | None = None) -> Derivative:
    """Factorises once at the solution z of an LCP or a mixed LCP. It raises ValueError if z is no solution, or has no derivative."""
    return Derivative(M, q, z, lower, upper)


def _read(address: int) -> tuple[Doubles, bool]:
    try:
        result = CResult.from_address(address)
        if result.error:
            raise ERRORS.get(result.error, RuntimeError)(result.message.decode())
        return _vector(result.z, result.length), result.one_sided == 1
    finally:
        _library.free_result(address)
