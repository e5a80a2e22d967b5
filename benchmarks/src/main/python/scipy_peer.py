"""The SciPy peer of `estimate --model mmi --noise 0`, and the check of any answer.

    scipy_peer.py solve FOLDER MEMORY   L-BFGS-B with that many corrections on the dual, with the explicit CSR matrix
    scipy_peer.py check FOLDER MATRIX   the residual and objective of a matrix.csv

Each prints one line of JSON. Shortest paths must be unique, as they are with real-valued weights.
"""

import csv
import json
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

Vector = NDArray[np.float64]

TOLERANCE = 1e-6


@dataclass
class Problem:
    """Pair p is origin * nodes + destination. The readings are the links, the ingresses, then the egresses."""

    nodes: dict[str, int]
    by_pair: csr_matrix
    readings: Vector
    prior: Vector


class Accurate(Exception):
    """Ends the solve at the first point that is accurate enough."""


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def routing(tails: list[int], heads: list[int], weights: list[float], n: int) -> csr_matrix:
    """The transposed routing matrix, by walking every pair back from its destination at once."""
    m = len(tails)
    link_between = np.zeros((n, n), dtype=np.int32)
    link_between[tails, heads] = np.arange(m)
    before = dijkstra(csr_matrix((weights, (tails, heads)), shape=(n, n)), return_predecessors=True)[1]
    pairs = np.arange(n * n, dtype=np.int32)
    origins, at = pairs // n, pairs % n
    pair_parts, row_parts = [pairs, pairs], [m + origins, m + n + at]
    while len(pairs) > 0:
        moving = at != origins
        pairs, origins, at = pairs[moving], origins[moving], at[moving]
        previous = before[origins, at]
        pair_parts.append(pairs)
        row_parts.append(link_between[previous, at])
        at = previous
    entries = (np.concatenate(pair_parts), np.concatenate(row_parts))
    return csr_matrix((np.ones(len(entries[0])), entries), shape=(n * n, m + 2 * n))


def load(folder: Path) -> Problem:
    links, totals = rows(folder / "links.csv"), rows(folder / "totals.csv")
    nodes = {row["node"]: i for i, row in enumerate(totals)}
    loads = {row["link"]: float(row["load"]) for row in rows(folder / "loads.csv")}
    ingress = np.array([float(row["ingress"]) for row in totals])
    egress = np.array([float(row["egress"]) for row in totals])
    by_pair = routing(
        [nodes[row["src"]] for row in links],
        [nodes[row["dst"]] for row in links],
        [float(row["weight"]) for row in links],
        len(nodes),
    )
    readings = np.concatenate([np.array([loads[row["link"]] for row in links]), ingress, egress])
    return Problem(nodes, by_pair, readings, np.outer(ingress, egress).ravel() / ingress.sum())


def judge(problem: Problem, demands: Vector) -> dict[str, float]:
    misfit = problem.by_pair.T @ demands - problem.readings
    return {
        "residual": float(np.linalg.norm(misfit) / np.linalg.norm(problem.readings)),
        "objective": float(np.sum(demands * np.log(demands / problem.prior) - demands + problem.prior)),
    }


def solve(problem: Problem, memory: int) -> dict[str, float]:
    """Scaling the variables by the root of 1 / load scales the Hessian by 1 / load."""
    b = problem.readings
    scale = 1 / np.sqrt(np.where(b > 0, b, 1))
    by_row = problem.by_pair.T
    total = problem.prior.sum()
    latest, passes = problem.prior, 0

    def dual(scaled: Vector) -> tuple[float, Vector]:
        nonlocal latest, passes
        prices = scale * scaled
        latest, passes = problem.prior * np.exp(problem.by_pair @ prices), passes + 1
        misfit = by_row @ latest - b
        if np.linalg.norm(misfit) <= TOLERANCE * np.linalg.norm(b):
            raise Accurate
        return float(latest.sum() - total - b @ prices), scale * misfit

    try:
        options = {"ftol": 0, "gtol": 0, "maxcor": memory}
        minimize(dual, np.zeros(len(b)), jac=True, method="L-BFGS-B", options=options)
    except Accurate:
        pass
    return {"passes": passes, **judge(problem, latest)}


def check(problem: Problem, matrix: Path) -> dict[str, float]:
    demands = np.zeros(len(problem.prior))
    with matrix.open() as file:
        next(file)
        for src, dst, demand in csv.reader(file):
            demands[problem.nodes[src] * len(problem.nodes) + problem.nodes[dst]] = float(demand)
    return judge(problem, demands)


def main(arguments: list[str]) -> None:
    problem = load(Path(arguments[1]))
    solving = arguments[0] == "solve"
    print(json.dumps(solve(problem, int(arguments[2])) if solving else check(problem, Path(arguments[2]))))


if __name__ == "__main__":
    main(sys.argv[1:])
