"""An experiment's means, with 95% confidence intervals."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from evenhand.errors import InputError
from evenhand.lab.experiments.subjects import FACTORS
from evenhand.wording import quoted

if TYPE_CHECKING:
    from pandas import DataFrame, Series

EVERY_ALGORITHM = "all of them"
FIGURES = ("total", "nash", "worst", "seconds")
_Z = 1.959964
# Student's t at 97.5%, for the first few degrees of freedom.
_T = (12.706, 4.303, 3.182, 2.776)


def notions_in(rows: "DataFrame") -> list[str]:
    return [str(column) for column in rows.columns if f"{column}_factor" in rows.columns]


def varying(rows: "DataFrame") -> list[str]:
    """A lone skew says no more than the weights do."""
    return [f for f in FACTORS if f in rows.columns and rows[f].nunique(dropna=f == "skew") > 1]


def summarise(
    rows: "DataFrame",
    measures: str | Sequence[str] | None = None,
    *,
    by: str | Sequence[str] | None = None,
) -> "DataFrame":
    """A row for each group, algorithm and measure, with `count`, `mean`, `low` and `high`.

    A measure is a column of an experiment's rows. For a notion N there are also N_gap, the distance
    from the best factor that any of the algorithms reached on the instance, and N_missed, that none
    of them met it. The groups are `by` whatever varies. Empty cells are left out of the count.
    """
    import pandas as pd

    groups = varying(rows) if by is None else [by] if isinstance(by, str) else list(by)
    if lacking := [name for name in ("instance", "algorithm", *groups) if name not in rows.columns]:
        raise InputError(f"These rows have no column {quoted(lacking[0])}.")
    usual = [name + end for name in notions_in(rows) for end in ("", "_factor")] + list(FIGURES)
    rows, lines = rows.reset_index(drop=True), []
    for measure in (
        usual if measures is None else [measures] if isinstance(measures, str) else measures
    ):
        table, is_share = _measured(rows, measure)
        for key, cells in table.groupby([*groups, "algorithm"], sort=False, dropna=False)["_value"]:
            lines.append([*key, measure, *_interval(cells.dropna(), is_share)])
    return pd.DataFrame(
        lines, columns=[*groups, "algorithm", "measure", "count", "mean", "low", "high"]
    )


def _measured(rows: "DataFrame", measure: str) -> tuple["DataFrame", bool]:
    """The rows with the measure as `_value`, and whether that is yes or no."""
    notions, (notion, _, end) = notions_in(rows), measure.rpartition("_")

    def numbers(column: str) -> "Series[float]":
        return rows[column].astype("Float64").astype(float)

    if measure in rows.columns and measure not in (
        "instance",
        "algorithm",
        "status",
        "note",
        "setup",
        *FACTORS[:3],
    ):
        return rows.assign(_value=numbers(measure)), measure in (*notions, "optimal", "stopped")
    if notion in notions and end == "gap":
        # A factor is at its best at 1, from either side.
        distance = (numbers(f"{notion}_factor") - 1).abs()
        least = distance.groupby(rows["instance"]).transform("min")
        return rows.assign(_value=(distance - least).mask(distance == least, 0)), False
    if notion in notions and end == "missed":
        missed = 1 - numbers(notion).groupby(rows["instance"]).transform("max")
        return rows.assign(_value=missed, algorithm=EVERY_ALGORITHM).drop_duplicates(
            "instance"
        ), True
    known = [
        *notions,
        *(f"{notions[0]}_{e}" for e in ("factor", "gap", "missed") if notions),
        *FIGURES,
    ]
    raise InputError(f"There is no measure {quoted(measure)}. Try {', '.join(known)}.")


def _interval(values: "Series[float]", is_share: bool) -> tuple[int, float, float, float]:
    """Wilson's for a share, and Student's for any other mean."""
    count, mean = len(values), float(values.mean())
    if is_share and count:
        centre = (mean + _Z**2 / (2 * count)) / (1 + _Z**2 / count)
        reach = (
            _Z
            * math.sqrt(mean * (1 - mean) / count + (_Z / (2 * count)) ** 2)
            / (1 + _Z**2 / count)
        )
        return count, mean, min(mean, max(0, centre - reach)), max(mean, min(1, centre + reach))
    if count < 2 or not math.isfinite(mean):
        return count, mean, math.nan, math.nan
    reach = _student(count - 1) * float(values.std()) / math.sqrt(count)
    return count, mean, mean - reach, mean + reach


def _student(freedom: int) -> float:
    if freedom <= len(_T):
        return _T[freedom - 1]
    # Its expansion in 1 / freedom, which is within 0.1% from here on.
    return _Z + 2.3723 / freedom + 2.8225 / freedom**2 + 2.5558 / freedom**3
