"""Writes perfprof_curves.json: tables of costs, and the curves that the PyPI package perfprof draws for them.

pip install perfprof && python tests/api/perfprof_curves.py
"""

import json
from importlib.metadata import version
from pathlib import Path

import matplotlib
import numpy as np

matplotlib.use("agg")
from perfprof import perfprof  # noqa: E402

FAILS = np.inf
# A row is a case, and a column a solver.
TABLES = {
    "ties": [[3, 3, 6], [5, 10, 5], [2, 2, 2], [4, 8, 8]],
    "failures": [[3, FAILS, 6], [FAILS, 7, 21], [10, 4, FAILS]],
    "a case that nobody solves": [[1, 2], [FAILS, FAILS], [6, 3], [5, FAILS]],
    "a solver that solves nothing": [[2, FAILS], [9, FAILS]],
}
rng = np.random.default_rng(1)
for number in range(4):
    costs = rng.integers(1, 12, size=(15, 4)).astype(float)
    costs[rng.random(costs.shape) < 0.15 * (number + 1)] = FAILS
    TABLES[f"random {number + 1}"] = costs.tolist()


def entry(name, costs):
    _, lines = perfprof(costs, ["-"] * len(costs[0]))
    curves = [line[0].get_xydata().tolist() if line else [] for line in lines]
    written = [[None if cost == FAILS else cost for cost in row] for row in costs]
    return {"name": name, "costs": written, "curves": curves}


tables = [entry(name, costs) for name, costs in TABLES.items()]
lines = ",\n".join(json.dumps(table) for table in tables)
text = f'{{"perfprof": "{version("perfprof")}", "tables": [\n{lines}\n]}}\n'
Path(__file__).with_suffix(".json").write_text(text)
