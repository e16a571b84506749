"""An experiment's means, with 95% confidence intervals."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from evenhand.errors import InputError
from evenhand.lab.experiments.design import FAILED, NOTION_FAILED, UNSETTLED
from evenhand.lab.experiments.subjects import FACTORS
from evenhand.wording import quoted

if TYPE_CHECKING:
    from pandas import DataFrame, Series

EVERY_ALGORITHM = "all of them"
FIGURES = ("total", "nash", "worst", "seconds")
_WORDS = ("instance", "algorithm", "status", "note", "setup", "kind", "values", "weights")
_Z = 1.959964
# Student's t at 97.5%, for the first few degrees of freedom.
_T = (12.706, 4.303, 3.182, 2.776)


def notions_in(rows: "DataFrame") -> list[str]:
    if not hasattr(rows, "columns"):
        raise InputError("The rows must be a DataFrame, from experiment or pandas.read_csv.")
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
    """A row for each group, algorithm and measure, with its `mean`, `low` and `high`.

    A measure is a column of an experiment's rows. For a notion N there are also N_gap, the distance
    from the best factor that any of the algorithms reached on the instance, and N_missed, that none
    of them met it. The groups are `by` whatever varies. `count` leaves out empty cells, and
    `unknown` says how many of those a slow notion left unsettled.
    """
    import pandas as pd

    notions = notions_in(rows)
    groups = varying(rows) if by is None else [by] if isinstance(by, str) else list(by)
    if lacking := [name for name in ("instance", "algorithm", *groups) if name not in rows.columns]:
        raise InputError(f"These rows have no column {quoted(lacking[0])}.")
    if measures is None:
        measures = [*(name + end for name in notions for end in ("", "_factor")), *FIGURES]
    rows, lines = rows.reset_index(drop=True), []
    for measure in [measures] if isinstance(measures, str) else measures:
        table = _measured(rows, measure)
        for key, group in table.groupby([*groups, "algorithm"], sort=False, dropna=False):
            values, unknown = group["_value"].dropna(), int(group["_unknown"].sum())
            interval = _share(values, unknown) if is_share(measure, notions) else _student(values)
            lines.append([*key, measure, len(values), unknown, float(values.mean()), *interval])
    return pd.DataFrame(
        lines, columns=[*groups, "algorithm", "measure", "count", "unknown", "mean", "low", "high"]
    )


def is_share(measure: str, notions: Sequence[str]) -> bool:
    return measure.removesuffix("_missed") in notions or measure in ("optimal", "stopped")


def _measured(rows: "DataFrame", measure: str) -> "DataFrame":
    """The rows with the measure as `_value`, and `_unknown` where time or a failure hid it."""
    notions, (notion, _, end) = notions_in(rows), measure.rpartition("_")

    def numbers(column: str) -> "Series[float]":
        return rows[column].astype("Float64").astype(float)

    def texts(column: str) -> "Series[str]":
        return rows.reindex(columns=[column])[column].astype("string").fillna("")

    def is_unsettled(name: str) -> "Series[bool]":
        return rows[name].isna() & texts("note").str.contains(f"{name} {UNSETTLED}", regex=False)

    if measure in rows.columns and measure not in _WORDS:
        return rows.assign(_value=numbers(measure), _unknown=is_unsettled(measure))
    if notion in notions and end == "gap":
        # A factor is at its best at 1, from either side.
        distance = (numbers(f"{notion}_factor") - 1).abs()
        least = distance.groupby(rows["instance"]).transform("min")
        return rows.assign(_value=(distance - least).mask(distance == least, 0), _unknown=False)
    if notion in notions and end == "missed":
        met = numbers(notion).groupby(rows["instance"]).transform("max")
        is_open = is_unsettled(notion) | (
            rows[notion].isna() & texts("status").isin([FAILED, NOTION_FAILED])
        )
        unknown = is_open.groupby(rows["instance"]).transform("any") & (met != 1)
        table = rows.assign(
            _value=(1 - met).mask(unknown), _unknown=unknown, algorithm=EVERY_ALGORITHM
        )
        return table.drop_duplicates("instance")
    ends = (f"{name}_{end}" for name in notions[:1] for end in ("factor", "gap", "missed"))
    raise InputError(
        f"There is no measure {quoted(measure)}. Try {', '.join([*notions, *ends, *FIGURES])}."
    )


def _share(values: "Series[float]", unknown: int) -> tuple[float, float]:
    """Its low end counts each unknown as a no, and its high end as a yes."""
    if not (count := len(values) + unknown):
        return math.nan, math.nan
    return _wilson(values.sum() / count, count, -1), _wilson(
        (values.sum() + unknown) / count, count, 1
    )


def _wilson(share: float, count: int, side: int) -> float:
    reach = _Z * math.sqrt(share * (1 - share) / count + (_Z / (2 * count)) ** 2)
    end = (share + _Z**2 / (2 * count) + side * reach) / (1 + _Z**2 / count)
    return share if share == (side > 0) else end


def _student(values: "Series[float]") -> tuple[float, float]:
    count, mean = len(values), float(values.mean())
    if count < 2 or not math.isfinite(mean):
        return math.nan, math.nan
    reach = _t(count - 1) * float(values.std()) / math.sqrt(count)
    return mean - reach, mean + reach


def _t(freedom: int) -> float:
    if freedom <= len(_T):
        return _T[freedom - 1]
    # Its expansion in 1 / freedom, which is within 0.1% from here on.
    return _Z + 2.3723 / freedom + 2.8225 / freedom**2 + 2.5558 / freedom**3
