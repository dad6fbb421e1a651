"""Algorithm 4.2 with Ψ on Table 2's problem of size N, in NumPy: as its text has it, and tuned by hand.

Prints for each the time, the iterations and the sum of x.
"""

import json
import statistics
import sys
import timeit

import numpy as np

SIGMA, BETA, TOLERANCE = 1e-4, 0.5, 1e-5
ROUNDS = 21

n = int(sys.argv[1])
diagonal = np.arange(1, n + 1) / n


def evaluate(x):
    f = diagonal * x - 1
    radius = np.sqrt(x * x + f * f)
    phi = radius - x - f
    return 0.5 * (phi @ phi), f, radius, phi


def merit(x):
    return evaluate(x)[0]


def phi_b(x):
    _, f, radius, phi = evaluate(x)
    return (f / radius - 1) * phi


def as_written():
    x, iterations = np.zeros(n), 0
    while (here := merit(x)) >= TOLERANCE:
        d = -phi_b(x)
        t = 1.0
        while merit(x + t * d) > here - t * SIGMA * (d @ d):
            t = BETA * t
        x = x + t * d
        iterations += 1
    return iterations, float(x.sum())


def tuned():
    """Evaluates each point once."""
    x, iterations = np.zeros(n), 0
    here, f, radius, phi = evaluate(x)
    while here >= TOLERANCE:
        d = (1 - f / radius) * phi
        slope, t = SIGMA * (d @ d), 1.0
        while (trial := evaluate(y := x + t * d))[0] > here - t * slope:
            t *= BETA
        x, (here, f, radius, phi) = y, trial
        iterations += 1
    return iterations, float(x.sum())


def measure(loop):
    iterations, total = loop()
    seconds = statistics.median(timeit.repeat(loop, number=1, repeat=ROUNDS))
    return {"seconds": seconds, "iterations": iterations, "sum": total}


print(json.dumps([measure(as_written), measure(tuned)]))
