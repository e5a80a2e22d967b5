"""The commands. Each takes every option of its command line as a keyword, with `_` for `-`."""

from __future__ import annotations

import numbers
import os
from collections.abc import Mapping, Sequence
from typing import Any, Union

import numpy as np
import numpy.typing as npt
import pandas as pd
from pyspark.sql import DataFrame

from dualgap._errors import InputError
from dualgap._invoke import invoke, output_of
from dualgap._result import Result
from dualgap._tables import as_vector

Location = Union[str, "os.PathLike[str]"]
Table = Union[Location, pd.DataFrame, DataFrame]
Numbers = Union[Table, npt.ArrayLike]
Bound = Union[float, Mapping[str, float], "pd.Series[float]"]

# The big table of a result that is not saved is never written, as its frame comes from the executors.
_UNWRITTEN = {"format": "none"}


def estimate(
    *,
    links: Table | None = None,
    routing: Table | None = None,
    loads: Table | None = None,
    totals: Table | None = None,
    prior: Table | None = None,
    truth: Table | None = None,
    model: str | None = None,
    noise: float | None = None,
    method: str | None = None,
    tol: float | None = None,
    out: Location | None = None,
    **options: Any,
) -> Result:
    """The traffic matrix behind link loads, or with `counts` the trips behind traffic counts.

    The result has `matrix` and `links`.
    """
    return invoke(
        "estimate",
        {
            "links": links,
            "routing": routing,
            "loads": loads,
            "totals": totals,
            "prior": prior,
            "truth": truth,
            "model": model,
            "noise": noise,
            "method": method,
            "tol": tol,
            "out": out,
            **options,
        },
        unsaved=_UNWRITTEN,
    )


def route(
    *,
    matrix: Table,
    links: Table | None = None,
    routing: Table | None = None,
    fail: str | Sequence[str] | None = None,
    fail_each: bool = False,
    out: Location | None = None,
    **options: Any,
) -> Result:
    """The loads that a matrix causes, also under failures.

    The result has `loads` and `totals`, and with failures `worst` and `failures`.
    """
    return invoke(
        "route",
        {
            "matrix": matrix,
            "links": links,
            "routing": routing,
            "fail": fail,
            "fail_each": fail_each,
            "out": out,
            **options,
        },
        unsaved=_UNWRITTEN,
    )


def fit(
    *,
    data: Table,
    loss: str,
    label: str | None = None,
    weight: str | None = None,
    offset: str | None = None,
    l2: float | None = None,
    l1: float | None = None,
    lower: Bound | None = None,
    upper: Bound | None = None,
    standard_errors: bool = False,
    method: str | None = None,
    tol: float | None = None,
    out: Location | None = None,
    **options: Any,
) -> Result:
    """A regularised linear model. A categorical column of a pandas frame is taken as words.

    The result has `coefficients`, and serves as the `model` of `predict`.
    """
    if isinstance(data, pd.DataFrame):
        options["words"] = [
            *_names(options.get("words")),
            *_categories(data, [label or "label", weight, offset, *_names(options.get("ignore"))]),
        ]
    return invoke(
        "fit",
        {
            "data": data,
            "loss": loss,
            "label": label,
            "weight": weight,
            "offset": offset,
            "l2": l2,
            "l1": l1,
            "lower": _bounds("lower", lower),
            "upper": _bounds("upper", upper),
            "standard_errors": standard_errors,
            "method": method,
            "tol": tol,
            "out": out,
            **options,
        },
        unsaved=_UNWRITTEN,
    )


def predict(
    *,
    model: Result | Location,
    data: Table,
    out: Location | None = None,
    **options: Any,
) -> Result:
    """Applies a model: the result of `fit`, or its folder.

    The result has `predictions`, in input order, and its summary has the scores.
    """
    return invoke("predict", {"model": model, "data": data, "out": out, **options}, unsaved=_UNWRITTEN)


def solve(
    *,
    matrix: Any,
    objective: str,
    rhs: Numbers | None = None,
    domain: str | None = None,
    method: str | None = None,
    tol: float | None = None,
    out: Location | None = None,
    **options: Any,
) -> Result:
    """A sparse system. Its matrices and vectors may also be NumPy arrays, and its matrices SciPy's sparse ones.

    The result has `solution`, and under constraints `multipliers`.
    """
    vectors = {name: value if name == "inequalities" else as_vector(value) for name, value in options.items()}
    return invoke(
        "solve",
        {
            "matrix": matrix,
            "objective": objective,
            "rhs": as_vector(rhs),
            "domain": domain,
            "method": method,
            "tol": tol,
            "out": out,
            **vectors,
        },
        unsaved=_UNWRITTEN,
    )


def rank(
    *,
    edges: Table,
    damping: float | None = None,
    method: str | None = None,
    tol: float | None = None,
    out: Location | None = None,
    **options: Any,
) -> Result:
    """PageRank.

    The result has `ranks`.
    """
    return invoke(
        "rank",
        {"edges": edges, "damping": damping, "method": method, "tol": tol, "out": out, **options},
        unsaved=_UNWRITTEN,
    )


def assign(
    *,
    links: Table,
    matrix: Table,
    model: str | None = None,
    method: str | None = None,
    tol: float | None = None,
    out: Location | None = None,
    **options: Any,
) -> Result:
    """An equilibrium on roads.

    The result has `flows`, and with their options `skims` and `select_link`.
    """
    return invoke(
        "assign",
        {"links": links, "matrix": matrix, "model": model, "method": method, "tol": tol, "out": out, **options},
        unsaved=_UNWRITTEN,
    )


def distribute(
    *,
    totals: Table,
    gamma: float,
    costs: Table | None = None,
    links: Table | None = None,
    congested: bool = False,
    method: str | None = None,
    tol: float | None = None,
    out: Location | None = None,
    **options: Any,
) -> Result:
    """Trips between zones, by the entropy model.

    The result has `matrix`, and if congested `flows`.
    """
    return invoke(
        "distribute",
        {
            "totals": totals,
            "gamma": gamma,
            "costs": costs,
            "links": links,
            "congested": congested,
            "method": method,
            "tol": tol,
            "out": out,
            **options,
        },
        unsaved=_UNWRITTEN,
    )


def generate_network(
    *,
    nodes: int,
    slots: int | None = None,
    seed: int | None = None,
    out: Location | None = None,
    **options: Any,
) -> Result:
    """A backbone with heavy-tailed demand and a daily cycle.

    The result has `links`, `loads`, `totals` and `truth`.
    """
    return invoke(
        "generate network", {"nodes": nodes, "slots": slots, "seed": seed, "out": out, **options}, unsaved=_UNWRITTEN
    )


def generate_examples(
    *,
    rows: int | None = None,
    features: int | None = None,
    loss: str | None = None,
    seed: int | None = None,
    out: Location | None = None,
    **options: Any,
) -> Result:
    """Examples from a hidden linear model.

    They are `examples.svm` in the result's `folder`.
    """
    return invoke(
        "generate examples",
        {"rows": rows, "features": features, "loss": loss, "seed": seed, "out": out, **options},
        unsaved={},
    )


def demo(
    *,
    out: Location | None = None,
    **options: Any,
) -> Result:
    """Generates a day of traffic on a small network, estimates it and scores the estimate.

    The result is that of `estimate`.
    """
    return invoke("demo", {"out": out, **options}, unsaved={})


def methods() -> str:
    """Each method and what it solves, as text."""
    return output_of("methods")


def _names(names: str | Sequence[str] | None) -> list[str]:
    return [names] if isinstance(names, str) else [] if names is None else list(names)


def _categories(data: pd.DataFrame, others: Sequence[str | None]) -> list[str]:
    taken = {str(name).lower() for name in others if name is not None}
    columns = [str(name) for name, kind in data.dtypes.items() if isinstance(kind, pd.CategoricalDtype)]
    return [name for name in columns if name.lower() not in taken]


def _bounds(keyword: str, given: Any) -> Any:
    """On the command line a bare number bounds every feature, so of several only the last would count."""
    if isinstance(given, pd.Series) and not isinstance(given.index, pd.RangeIndex):
        return given.to_dict()
    listed = np.asarray(given, dtype=object).ravel()
    if sum(isinstance(each, numbers.Number) for each in listed) > 1:
        raise InputError(f"{keyword} takes one number for all features, or a dict or Series by their names")
    return given
