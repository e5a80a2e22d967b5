"""Runs a command in the driver: keywords in, progress while it works, and a result or an exception out."""

from __future__ import annotations

import atexit
import datetime
import numbers
import os
import shutil
import sys
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pyspark.sql import DataFrame, SparkSession

from dualgap import _session, _tables
from dualgap._errors import ConvergenceWarning, DualgapError, InputError
from dualgap._result import Result

_BAD_INPUT = 2
_STOPPED_SHORT = 3
_POLL_MILLIS = 200
_COLUMN_OPTIONS = ("label", "weight", "weights", "offset", "words", "ignore")
_OPTIONAL_VALUES = {"edges": "weight", "personalization": "weight", "routing": "fraction"}


def invoke(command: str, options: Mapping[str, Any], *, unsaved: Mapping[str, str]) -> Result:
    """`unsaved` are the options to add if there is no `out`, so that the result goes to a temporary folder."""
    given = {name: value for name, value in options.items() if value is not None}
    spark = _choose_session(given)
    if any(_has_instants(value) for value in given.values()):
        # Spark made those instants from local times in this zone, so the other tables' local times are in it too.
        zone = spark.conf.get("spark.sql.session.timeZone")
        if str(given.setdefault("zone", zone)) != zone:
            warnings.warn(f"zone does not apply to a Spark frame's timestamps, which were made in {zone}", stacklevel=3)
    scratch = Path(tempfile.mkdtemp(prefix="dualgap-"))
    atexit.register(shutil.rmtree, scratch, ignore_errors=True)
    if "out" not in given:
        given = {**unsaved, **given, "out": scratch / "result"}
    try:
        arguments = _bridge(spark).Arguments(command)
        for keyword, value in given.items():
            _add(arguments, keyword, value, scratch, given)
        invocation = run(spark, arguments)
    except BaseException:
        shutil.rmtree(scratch, ignore_errors=True)
        raise
    result = Result(spark, invocation, given["out"], _text(given["out"]), scratch)
    if invocation.status() == _STOPPED_SHORT:
        warnings.warn(invocation.cause(), ConvergenceWarning, stacklevel=3)
    return result


def output_of(command: str) -> str:
    """What a command with no options and no files prints."""
    spark = _session.session()
    return str(run(spark, _bridge(spark).Arguments(command)).output())


def _has_instants(table: object) -> bool:
    return isinstance(table, DataFrame) and any(kind == "timestamp" for _, kind in table.dtypes)


def _bridge(spark: SparkSession) -> Any:
    jvm: Any = spark.sparkContext._jvm
    return jvm.io.dualgap.cli.python


def _choose_session(options: dict[str, Any]) -> SparkSession:
    """Takes Spark's own keywords out of the options."""
    settings = {name: options.pop(name) for name in ("master", "conf", "driver_memory") if name in options}
    sessions = [value.sparkSession for value in options.values() if hasattr(type(value), "sparkSession")]
    chosen = options.pop("spark", sessions[0] if sessions else None)
    if chosen is None:
        return _session.session(**settings)
    if settings:
        raise InputError(f"{', '.join(settings)} cannot change the SparkSession that was given, or that of a frame")
    return _session.equipped(chosen)


def _add(arguments: Any, keyword: str, value: Any, scratch: Path, options: Mapping[str, Any]) -> None:
    option = keyword.rstrip("_").replace("_", "-")
    path = scratch / f"{option}.txt"
    if isinstance(value, (bool, np.bool_)):
        arguments.flag(option, bool(value))
    elif isinstance(value, Result):
        arguments.values(option, [value._location])
    elif isinstance(value, (str, os.PathLike, numbers.Number)) or not arguments.takesFile(option):
        arguments.values(option, _texts(value))
    elif isinstance(value, DataFrame):
        arguments.frame(option, value._jdf)
    elif isinstance(value, (pd.DataFrame, pd.Series)):
        frame = value if isinstance(value, pd.DataFrame) else _as_frame(value, option)
        named = {"label", *(name for key in _COLUMN_OPTIONS for name in _texts(options.get(key, ())))}
        _tables.save_frame(frame, path, keyword, named if option == "data" else None)
        arguments.file(option, "frame", _text(path))
    elif hasattr(value, "to_spark"):
        arguments.frame(option, value.to_spark()._jdf)
    else:
        _tables.save_array(value, path, keyword)
        arguments.file(option, "array", _text(path))


def _as_frame(series: pd.Series[Any], option: str) -> pd.DataFrame:
    """Where the values are optional, they would go unread under any other heading."""
    frame = series.to_frame(_OPTIONAL_VALUES.get(option, series.name or "value"))
    return frame.rename_axis("node") if option == "personalization" and frame.index.nlevels == 1 else frame


def _texts(value: Any) -> list[str]:
    if isinstance(value, (pd.DataFrame, DataFrame)):
        return ["a frame"]
    if isinstance(value, Mapping):
        return [f"{key}={_text(each)}" for key, each in value.items()]
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_text(each) for each in value]
    return [_text(value)]


def _text(value: object) -> str:
    """A `Path` is on this machine, whatever Hadoop's default file system and Java's working folder are."""
    if isinstance(value, os.PathLike):
        return f"file:{Path(value).absolute().as_posix()}"
    return value.isoformat() if isinstance(value, datetime.date) else str(value)


def run(spark: SparkSession, arguments: Any) -> Any:
    """Progress goes to Python's own standard error, which a notebook shows as it comes."""
    invocation = _bridge(spark).Invocation.start(spark._jsparkSession, arguments)
    try:
        # PySpark's handler of an interrupt calls Java, which it cannot do on a thread that is waiting for Java.
        with ThreadPoolExecutor(1) as waiter:
            ended = False
            while not ended:
                ended, progress = waiter.submit(_wait, invocation).result()
                for line in progress.splitlines():
                    if not line.startswith("dualgap: "):
                        print(line, file=sys.stderr, flush=True)
    except KeyboardInterrupt:
        invocation.cancel()
        invocation.close()
        raise
    if invocation.status() not in (0, _STOPPED_SHORT):
        invocation.close()
        raise (InputError if invocation.status() == _BAD_INPUT else DualgapError)(invocation.cause())
    return invocation


def _wait(invocation: Any) -> tuple[bool, str]:
    return invocation.endsWithin(_POLL_MILLIS), invocation.takeProgress()
