"""An experiment from Python: its rows as a DataFrame."""

import io
import os
import warnings
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import TYPE_CHECKING

from evenhand.engine import DEFAULT_NOTIONS
from evenhand.errors import EvenhandWarning
from evenhand.extending import Algorithm, Checker
from evenhand.model import Instance

if TYPE_CHECKING:
    from pandas import DataFrame


def experiment(
    algorithms: Iterable[str | Algorithm],
    instances: Iterable[Instance],
    *,
    checks: Iterable[str | Checker] = DEFAULT_NOTIONS,
    time_limit: float | None = None,
    jobs: int = 1,
    executor: Executor | None = None,
    output: str | os.PathLike[str] | None = None,
    progress: bool = True,
) -> "DataFrame":
    """Run each algorithm on each instance, and return a row for each, with verdicts and welfare.

    A name may carry parameters, as in "weighted-picking:x=1/2". Plugins run in other processes, so
    one that fails or hangs costs one row. `jobs` is the number of cores, unless an `executor` is
    given. Rows go to the CSV file `output` as they come, and a rerun goes on from there. Ctrl-C
    returns the rows so far.
    """
    # Imported here, since most programs run no experiment.
    from evenhand.lab.experiments.progress import progress_bar
    from evenhand.lab.experiments.running import run_experiment

    with progress_bar(progress) as show:
        done = run_experiment(
            algorithms,
            instances,
            checks,
            time_limit=time_limit,
            jobs=jobs,
            executor=executor,
            output=None if output is None else Path(output),
            progress=show,
        )
    for note in done.troubles:
        warnings.warn(note, EvenhandWarning, stacklevel=2)
    return frame_of(done.ledger.columns, done.ledger.rows)


def frame_of(columns: Sequence[str], rows: Sequence[Sequence[str]]) -> "DataFrame":
    import pandas as pd

    from evenhand.lab.experiments.ledger import csv_text

    truths = ["optimal", "stopped", *(c for c in columns if f"{c}_factor" in columns)]
    texts = dict.fromkeys(("instance", "values", "weights", "algorithm", "note", "setup"), "str")
    types = texts | dict.fromkeys(truths, "boolean")
    text = io.StringIO(csv_text([columns, *rows]))
    return pd.read_csv(text, dtype=types, keep_default_na=False, na_values=[""])
