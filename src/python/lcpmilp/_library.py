"""lcpmilp.h, restated for ctypes."""
import ctypes
import os
from ctypes import CFUNCTYPE, POINTER, Structure, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_void_p, py_object
from typing import Any

BY_ROWS, BY_COLUMNS, COMPRESSED_ROWS, COMPRESSED_COLUMNS = range(4)
METHODS = {"auto": 0, "enqp": 1, "enblp": 2, "lemke": 3, "interior": 4}
ERRORS = {1: ValueError, 2: ValueError, 3: OSError, 4: MemoryError}
INT32_MAX = 2**31 - 1
INT64_MAX = 2**63 - 1


def _fields(*groups: tuple[Any, str]) -> list[tuple[str, Any]]:
    return [(name, kind) for kind, names in groups for name in names.split()]


class CMatrix(Structure):
    _fields_ = _fields((c_int, "layout"), (c_int32, "rows columns"), (c_void_p, "values starts indices"))


class CProgress(Structure):
    _fields_ = _fields((c_double, "seconds"), (c_int64, "pivots nodes"), (c_double, "objective bound"))


Callback = CFUNCTYPE(c_int, py_object, POINTER(CProgress))
LogFunction = CFUNCTYPE(c_int, py_object, c_char_p)


class COptions(Structure):
    _fields_ = _fields(
        (c_size_t, "size"), (c_int, "method"), (c_int32, "threads"), (c_double, "time_limit"),
        (c_int64, "node_limit pivot_limit memory_limit seed"), (c_double, "tolerance gap"),
        (c_void_p, "start"), (c_char_p, "proof_path"), (Callback, "callback"), (py_object, "user_data"),
        (c_char_p, "checkpoint_path"), (c_double, "checkpoint_interval"), (LogFunction, "log"), (py_object, "log_data"),
        (c_void_p, "friction_index"),
    )


class CLpcc(Structure):
    _fields_ = _fields(
        (c_size_t, "size"), (POINTER(CMatrix), "constraints"), (c_void_p, "row_lower row_upper lower upper objective"),
        (POINTER(CMatrix), "quadratic"), (c_void_p, "pairs integers"), (c_int32, "pair_count integer_count"),
    )


class CResult(Structure):
    _fields_ = _fields(
        (c_int, "error status reason"), (c_int32, "proven"), (c_char_p, "message status_name reason_name method"),
        (c_int64, "count"), (c_int32, "length y_length"), (c_void_p, "z w x y payoffs ray"),
        (c_double, "residual objective bound gap seconds"), (c_int64, "pivots nodes"), (c_int32, "complete finite"),
        (c_void_p, "nearest"), (c_double, "nearest_residual"), (c_int32, "nearest_length one_sided"),
        (c_void_p, "row_duals reduced_costs"), (c_int32, "row_count"),
    )


try:
    # A call through CDLL releases the GIL.
    _library = ctypes.CDLL(os.path.join(os.path.dirname(__file__), "native", "liblcpmilp.so"))
except OSError as error:
    raise ImportError(f"lcpmilp cannot load its compiled solver; install the wheel, and import it outside src/python ({error})") from error


def _function(name: str, returns: Any, *arguments: Any) -> Any:
    function = getattr(_library, "lcpmilp_" + name)
    function.restype, function.argtypes = returns, arguments
    return function


_matrix, _vector, _options = POINTER(CMatrix), c_void_p, POINTER(COptions)

# Each of these returns the address of a CResult.
solve_lcp = _function("solve_lcp", c_void_p, _matrix, _vector, _vector, _vector, _options)
list_solutions = _function("list_solutions", c_void_p, _matrix, _vector, _vector, _vector, c_int64, _options)
check_proof = _function("check_proof", c_void_p, _matrix, _vector, c_char_p, _options)
solve_next = _function("solve_next", c_void_p, c_void_p, _matrix, _vector, _vector, _vector, _options)
solve_lpcc = _function("solve_lpcc", c_void_p, POINTER(CLpcc), _options)
solve_game = _function("solve_game", c_void_p, _matrix, _matrix, _options)
list_equilibria = _function("list_equilibria", c_void_p, _matrix, _matrix, c_int64, _options)
new_derivative = _function("new_derivative", c_void_p, _matrix, _vector, _vector, _vector, _vector, POINTER(c_void_p))
jvp = _function("jvp", c_void_p, c_void_p, _vector, _matrix)
vjp = _function("vjp", c_void_p, c_void_p, _vector)

free_derivative = _function("free_derivative", None, c_void_p)
free_result = _function("free_result", None, c_void_p)
new_solver = _function("new_solver", c_void_p)
free_solver = _function("free_solver", None, c_void_p)
init_options = _function("init_options", None, _options, c_size_t)

VERSION: str = _function("version", c_char_p)().decode()
