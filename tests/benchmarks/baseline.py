"""What people run today: NumPy and SciPy. Each command prints JSON in stabscope's own keys."""

import json
import sys
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse
import scipy.sparse.linalg
from numpy.typing import NDArray

Array = NDArray[Any]
ANGLES = 256


def burgers(intervals: int) -> tuple[Array, Any, Any]:
    """The nodes, A, and the centred difference."""
    x = np.arange(1, intervals) / intervals
    shape = (intervals - 1, intervals - 1)
    a = scipy.sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape) * intervals**2
    return x, a.tocsc(), (scipy.sparse.diags([-0.5, 0.5], [-1, 1], shape) * intervals).tocsr()


def johnson(x: Array) -> dict[str, Any]:
    top = [len(x) - 1, len(x) - 1]
    boundary = []
    for theta in np.arange(ANGLES) * 2 * np.pi / ANGLES:
        turned = np.exp(-1j * theta) * x
        vector = scipy.linalg.eigh((turned + turned.conj().T) / 2, subset_by_index=top)[1][:, 0]
        boundary.append(np.vdot(vector, x @ vector.real + 1j * (x @ vector.imag)))
    return {
        "boundary": [[point.real, point.imag] for point in boundary],
        "eigenvalues": [[value.real, value.imag] for value in scipy.linalg.eigvals(x)],
    }


def field_of_burgers(intervals: int, p: float) -> dict[str, Any]:
    x, a, derivative = burgers(intervals)
    values, q = scipy.linalg.eigh(a.toarray())
    b = q.T @ (-np.sin(np.pi * x)[:, None] * (derivative @ q))
    return johnson(values[:, None] ** (p / 2 - 1) * b * values ** (-p / 2))


def square(intervals: int) -> tuple[Array, Array, Any, Any]:
    """The same on the unit square: x, y, A, and the difference in x."""
    x, a, derivative = burgers(intervals)
    in_x = scipy.sparse.kron(scipy.sparse.identity(len(x)), derivative).tocsr()
    return np.tile(x, len(x)), np.repeat(x, len(x)), scipy.sparse.kronsum(a, a).tocsc(), in_x


def radius_of_plate(intervals: int, h: float) -> dict[str, Any]:
    """ARPACK on the step map of IMEX BDF2, for the heated plate on [0, pi]^2 with tau = 2."""
    x, y, laplacian, _ = square(intervals)
    a = laplacian / np.pi**2 - scipy.sparse.diags((np.sin(np.pi * x) * np.sin(np.pi * y)) ** 2)
    gain = 1.31 + np.sin(np.pi * (x + y))
    lu = scipy.sparse.linalg.splu((1.5 * scipy.sparse.identity(len(x)) + h * a).tocsc())

    def step(state: Array) -> Array:
        past = state.reshape(-1, len(x))
        newest = lu.solve(2 * past[-1] - past[-2] / 2 + h * gain * (2 * past[1] - past[0]))
        return np.concatenate([state[len(x) :], newest])

    size = (round(2 / h) + 2) * len(x)
    values = scipy.sparse.linalg.eigs(scipy.sparse.linalg.LinearOperator((size, size), step, dtype=float), 1, tol=1e-10)[0]
    return {"at_step": {"spectral_radius": float(np.abs(values).max())}}


def solve_burgers(intervals: int, h: float, steps: int, in_square: bool) -> dict[str, Any]:
    """IMEX BDF3 from the history, with one sparse LU and each delayed term computed once."""
    x, a, derivative = burgers(intervals)
    if in_square:
        x, _, a, derivative = square(intervals)
    m = round(1 / h)
    lu = scipy.sparse.linalg.splu((11 / 6 * scipy.sparse.identity(len(x)) + h * a).tocsc())
    start = np.sin(np.pi * x)
    ring = [start] * (m + 1)
    y0 = y1 = y2 = start
    g0 = g1 = g2 = -start * (derivative @ start)
    shape = 10 * x * (1 - x)
    for n in range(1, steps + 1):
        forcing = shape * (1 + x * np.sin(n * h * x))
        y0, y1, y2 = y1, y2, lu.solve(3 * y2 - 1.5 * y1 + y0 / 3 + h * (forcing + 3 * (g2 - g1) + g0))
        ring[n % (m + 1)] = y2
        delayed = ring[(n + 1) % (m + 1)]
        g0, g1, g2 = g1, g2, -delayed * (derivative @ delayed)
    return {"y": y2.tolist()}


def chebyshev(nodes: int) -> Any:
    """The derivative at the Chebyshev points of [-1, 0], from 0 downwards."""
    x = (np.cos(np.pi * np.arange(nodes) / (nodes - 1)) - 1) / 2
    weights = (-1.0) ** np.arange(nodes) * np.r_[2, np.ones(nodes - 2), 2]
    d = np.outer(weights, 1 / weights) / (x[:, None] - x + np.eye(nodes))
    return d - np.diag(d.sum(axis=1))


def chart(name: str) -> dict[str, Any]:
    """The equation's stable share of an example's chart, by collocation at the middles of 200 x 200 cells."""
    middles = (np.arange(200) + 0.5) / 200
    size, nodes = (1, 10) if name == "hayes" else (2, 20)
    derivative = np.kron(chebyshev(nodes), np.eye(size))
    stable = 0
    for x in middles:
        generators = np.tile(derivative / (1 if name == "hayes" else 1 + 19 * x), (len(middles), 1, 1))
        generators[:, :size] = 0
        if name == "hayes":
            generators[:, 0, 0], generators[:, 0, -1] = 6 * x - 4, 9 * middles - 5
        else:
            generators[:, 0, 1], generators[:, 1, 1] = 1, -0.1
            generators[:, 1, 0], generators[:, 1, -2] = -1 - 0.8 * middles, 0.8 * middles
        stable += int((np.linalg.eigvals(generators).real.max(axis=1) < 0).sum())
    return {"share": stable / len(middles) ** 2}


def main(task: str, *words: str) -> dict[str, Any]:
    if task == "burgers-field":
        return field_of_burgers(int(words[0]), float(words[1]))
    if task == "chart":
        return chart(words[0])
    if task == "matrix-field":
        return johnson(np.load(words[0]))
    if task == "plate-radius":
        return radius_of_plate(int(words[0]), float(words[1]))
    return solve_burgers(int(words[0]), float(words[1]), int(words[2]), task == "solve-square")


if __name__ == "__main__":
    print(json.dumps(main(*sys.argv[1:])))
