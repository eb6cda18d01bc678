"""Writes the samples in this folder with the programs that users have. Needs NumPy, SciPy, h5py and openpyxl."""
import datetime
import gzip

import h5py
import numpy as np
import openpyxl
import scipy.io
import scipy.sparse

M = np.array([[2.0, -1, 0], [4, 3, 7], [0, 5, -6]])
q = np.array([-1.0, 8, 9])
table = np.column_stack([M, q])
lower = np.array([-np.inf, 0, 1])


def numpy_files():
    np.save("table-f8.npy", table)
    np.save("table-fortran-f4.npy", np.asfortranarray(table, dtype="f4"))
    np.save("table-f2.npy", table.astype("f2"))
    np.save("table-big-endian-i2.npy", table.astype(">i2"))
    np.save("table-i8.npy", table.astype("i8"))
    np.savez("table-named.npz", M=M, q=q[None, :], notes=np.array([{}], dtype=object))
    np.savez_compressed("table-positional.npz", M, q[:, None])
    np.save("m.npy", M)
    np.save("q.npy", q.astype("i1"))
    for layout in ("csr", "csc", "coo"):
        scipy.sparse.save_npz(f"m-{layout}.npz", scipy.sparse.coo_matrix(M).asformat(layout))
    np.savez("mixed.npz", M=M, q=q, lower=lower)
    np.savez("misspelt.npz", M=M, q=q, lowr=lower)
    np.save("pickled.npy", table.astype(object))
    np.save("complex.npy", table + 1j)
    with open("table.mtx.gz", "wb") as file, gzip.GzipFile("", "wb", fileobj=file, mtime=0) as packed:
        scipy.io.mmwrite(packed, scipy.sparse.coo_matrix(table))


def mat5_files():
    others = {"m": 3, "title": "text", "options": {"tolerance": 1e-9}, "cells": np.array([1, "a"], dtype=object)}
    scipy.io.savemat("table-dense.mat", {**others, "M": M, "q": q})
    scipy.io.savemat("table-sparse.mat", {"M": scipy.sparse.csc_matrix(M), "q": q.astype("i2")[:, None]}, do_compression=True)
    scipy.io.savemat("renamed.mat", {"K": M.astype("f4"), "f": q, "title": "text", "C": M + 1j})
    scipy.io.savemat("mixed.mat", {"M": M, "q": q, "lower": lower})


def mat73_file(name, sparse):
    with h5py.File(name, "w", userblock_size=512) as file:
        if sparse:
            columns, group = scipy.sparse.csc_matrix(M), file.create_group("M")
            group["data"], group["ir"], group["jc"] = columns.data, columns.indices.astype("u8"), columns.indptr.astype("u8")
            group.attrs["MATLAB_sparse"] = np.uint64(3)
        else:
            file["M"] = M.T
        file["q"] = q.astype("i4")[None, :]
        file["M"].attrs["MATLAB_class"], file["q"].attrs["MATLAB_class"] = np.bytes_("double"), np.bytes_("int32")
    with open(name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def workbook(name, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)


def workbooks():
    rows = table.tolist()
    workbook("table-plain.xlsx", Sheet1=rows)
    labelled = [[f"row {i}", *row[:3], None, str(row[3])] for i, row in enumerate(rows)]
    workbook("table-labelled.xlsx", Notes=[["Read me"]], Data=[["Problem", 7], [], [None, "z1", "z2", "z3", None, "q"], *labelled])
    workbook("table-two-sheets.xlsx", M=M.tolist(), Q=[q.tolist()])
    workbook("two-problems.xlsx", First=(2 * table).tolist(), Second=rows)
    workbook("date.xlsx", Sheet1=[rows[0], [4, datetime.date(2020, 3, 1), 7, 8], rows[2]])


def bounds_files():
    upper = [5, np.inf, 7]
    np.savez("bounded.npz", M=M, q=q, lb=np.zeros(3), ub=upper)
    fields = {"title": "text", "M": scipy.sparse.csc_matrix(M), "q": q, "UB": upper}
    scipy.io.savemat("bounded-struct.mat", {"p": fields}, do_compression=True)
    workbook("bounded-sheets.xlsx", **{"M": M.tolist(), "q (N)": [q.tolist()], "upper bounds": [["upper"], [5], ["inf"], [7]]})
    workbook("bounded-one-table.xlsx", Data=table.tolist(), ub=[[5, "inf", 7]])
    workbook("bounded-columns.xlsx", M=M.tolist(), q=[q.tolist()], limits=[["lb", "ub"], [0, 5], [0, "inf"], [0, 7]])
    workbook("bounded-q-sheet.xlsx", M=M.tolist(), q=[["ub", "q"], [5, -1], ["inf", 8], [7, 9]])
    with h5py.File("bounded-struct-73.mat", "w", userblock_size=512) as file:
        file.create_group("p").attrs["MATLAB_class"] = np.bytes_("struct")
        for name, value in {"M": M.T, "q": [q], "ub": [upper]}.items():
            file["p"].create_dataset(name, data=value).attrs["MATLAB_class"] = np.bytes_("double")
    with open("bounded-struct-73.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def doubtful_files():
    np.savez("unused.npz", M=M, q=q, caps=q + 9, seed=3, times=np.arange(7))
    scipy.io.savemat("unused.mat", {"M": M, "q": q, "ub": 5, "options": {"start": q}})
    scipy.io.savemat("nested.mat", {"first": {"K": 2 * M, "f": q}, "second": {"data": {"K": M, "f": q}}})
    workbook("unused.xlsx", M=M.tolist(), q=[q.tolist()], limits=[[1], [2], [3]], log=[[2024, 5]])
    workbook("unused-ragged.xlsx", M=M.tolist(), q=[q.tolist()], ranges=[[0, 1], [0, "none"], [0, 3]])
    workbook("error-value.xlsx", Sheet1=[["left", "#DIV/0!", -1, 0, -1], ["mid", 4, 3, 7, 8], ["right", 0, 5, -6, 9]])
    scipy.sparse.save_npz("m-truth.npz", scipy.sparse.coo_matrix(([True] * 4, ([0, 0, 1, 2], [0, 0, 1, 2]))))


numpy_files()
mat5_files()
mat73_file("table-dense-73.mat", sparse=False)
mat73_file("table-sparse-73.mat", sparse=True)
workbooks()
bounds_files()
doubtful_files()
