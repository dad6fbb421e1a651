"""Solves the obstacle problem on a SIDE x SIDE grid with PETSc's vinewtonrsls and LU; prints the time and the sum."""

import glob
import json
import sys
import time

import numpy as np
# Without PETSc's development package, Debian leaves the module off the path.
sys.path += glob.glob("/usr/lib/petscdir/*/*-real/lib/python3/dist-packages")
from petsc4py import PETSc

side = int(sys.argv[1])
n, h = side * side, 1 / (side + 1)
steps = h * np.arange(1, side + 1)
wave = np.outer(np.sin(9.2 * steps), np.sin(9.3 * steps)).ravel()

matrix = PETSc.Mat().createAIJ([n, n], nnz=5)
for at in range(n):
    i, j = divmod(at, side)
    matrix[at, at] = 4
    for inside, other in ((i > 0, at - side), (j > 0, at - 1), (j + 1 < side, at + 1), (i + 1 < side, at + side)):
        if inside:
            matrix[at, other] = -1
matrix.assemble()


def function(_snes, x, f):
    matrix.mult(x, f)
    f.shift(-h * h)


lower, upper, x = (PETSc.Vec().createWithArray(values) for values in (wave**3, wave**2 + 0.2, np.maximum(0, wave**3)))
snes = PETSc.SNES().create()
snes.setType("vinewtonrsls")
snes.setFunction(function, x.duplicate())
snes.setJacobian(lambda *_: None, matrix)
snes.setVariableBounds(lower, upper)
snes.setTolerances(atol=1e-8, rtol=0, stol=0, max_it=1000)
snes.getKSP().setType("preonly")
snes.getKSP().getPC().setType("lu")

began = time.perf_counter()
snes.solve(None, x)
print(json.dumps({"seconds": time.perf_counter() - began, "sum": x.sum()}))
