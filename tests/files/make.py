"""Writes the binary samples in this folder. Each holds the same M and q."""

import numpy as np
import openpyxl
import scipy.io
import scipy.sparse
import xlsxwriter

both = np.array([[2.5, -1, -0.001], [0.25, 4, 3]])
M, q = both[:, :2], both[:, 2]

np.save("by-rows.npy", both)
np.save("by-columns-big-endian.npy", np.asfortranarray(both.astype(">f8")))
np.savez("stored.npz", M, q)
np.savez_compressed("compressed.npz", q=q, M=M.astype("f4"), lower=np.zeros(2, "i2"))
scipy.sparse.save_npz("sparse.npz", scipy.sparse.csc_matrix(both))

for kind in ["csr", "coo", "dia"]:
    scipy.sparse.save_npz(f"{kind}.npz", scipy.sparse.csr_array(both).asformat(kind))
scipy.sparse.save_npz("bsr.npz", scipy.sparse.bsr_array(both, blocksize=(2, 1)))
# What SciPy writes for arrays that do not have two dimensions, and accepts for those that do.
coo = scipy.sparse.coo_array(both)
np.savez_compressed("coords.npz", format=b"coo", shape=coo.shape, data=coo.data, coords=np.asfortranarray(coo.coords))
np.savez_compressed("scalar-bounds.npz", M=M, q=q, lb=-1, ub=np.inf, title="market")
np.savez_compressed("pickled.npz", M=scipy.sparse.csr_array(M), q=q)

others = {"title": "market", "lb": -1, "ub": [np.inf, 7]}
scipy.io.savemat("v4.mat", {"M": M, "q": q, **others}, format="4")
scipy.io.savemat("v4-sparse.mat", {"M": scipy.sparse.csc_array(M), "q": q}, format="4")
scipy.io.savemat("v6.mat", {"M": M, "q": q, "options": {"lb": 5}, "cube": np.ones((2, 2, 2)), **others})
scipy.io.savemat("v7-sparse.mat", {"q": q, "M": scipy.sparse.csc_array(M), "lb": []}, do_compression=True)
scipy.io.savemat("complex.mat", {"M": M * 1j, "q": q}, do_compression=True)
scipy.io.savemat("workspace.mat", {"M": M, "q": q, "m": 2, "a": "text", "b": q + 1, "L": np.tril(M), "U": np.triu(M)})
program = {"H": [[2, 1], [1, 4]], "f": [-1, 2], "A": [[1, 1], [1, 0], [0, 3]], "b": [4, 5, 6]}
scipy.io.savemat("program.mat", {**program, "Aeq": [], "beq": []})
scipy.io.savemat("complex-program.mat", {**program, "H": M * 1j})


def workbook(name, sheets, **options):
    with xlsxwriter.Workbook(name, options) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for index, row in enumerate(rows):
                sheet.write_row(index + 1, 1, row)


table = [["R&D <2026>"], [], ["good", "q", "x1", "x2"], ["steel #1", q[0], *M[0]], ["% corn", q[1], *M[1]]]
workbook("shared-strings.xlsx", {"Notes": [["Only words"]], "Data": table})
workbook("inline-strings.xlsx", {"Data": table}, constant_memory=True)
workbook("sheets.xlsx", {"q": [q], "Results": [[7, 8]], "M": M, "lb": [[-1]], "ub": [["inf"], [7]]})
workbook("names-beside.xlsx", {"Data": [["q =", q[0], None, "M =", *M[0]], [None, q[1], None, None, *M[1]]]})
workbook("asides.xlsx", {"Sheet1": M, "Sheet2": [q], "Sheet3": [["made in", 2026]], "Notes": [["version", 1, 2], [3]]})
workbook("program.xlsx", {"H": [[2, 1], [1, 4]], "f": [[-1, 2]], "A": [[1, 1], [1, 0], [0, 3]], "b": [[4], [5], [6]]})
# XlsxWriter saves 0 as a formula's value, unless it is given one.
workbook("placeholders.xlsx", {"Data": [[*M[0], "=-1/1000"], [*M[1], "=1+2"]]})
with xlsxwriter.Workbook("calculated.xlsx") as book:
    sheet = book.add_worksheet()
    for (row, column), value in np.ndenumerate(both):
        sheet.write_formula(row, column, f"={value}", None, value)

# openpyxl saves a formula without its value.
book = openpyxl.Workbook()
book.active.append([2.5, "=A1-1"])
book.save("uncalculated.xlsx")
