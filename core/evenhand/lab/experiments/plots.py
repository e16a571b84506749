"""An experiment's summary as a figure for a paper."""

import io
import math
import os
from collections.abc import Callable, Sequence
from itertools import cycle
from pathlib import Path
from typing import TYPE_CHECKING, Any

from evenhand.errors import InputError
from evenhand.files import write_atomically
from evenhand.lab.experiments.summary import (
    EVERY_ALGORITHM,
    is_share,
    notions_in,
    summarise,
    varying,
)
from evenhand.wording import join_names

if TYPE_CHECKING:
    from pandas import DataFrame

SUFFIXES = (".png", ".pdf", ".svg")
# Told apart by shape too, for grey print and colour-blind readers.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#777777")
_MARKERS = "os^Dv<P>X"
_DASHES = ("-", "--", ":", "-.")
_NUMERIC = ("skew", "items", "agents")
_MOST_PANELS = 48
_AXES = {"skew": "Each weight over the one before", "items": "Items", "agents": "Agents"}
_TITLES = {
    "total": "Sum of the parts of own totals",
    "nash": "Nash welfare",
    "worst": "Worst off, over their share",
    "seconds": "Seconds",
}
_ENDS = {
    "factor": "{}: mean factor",
    "gap": "{}: distance from the best factor",
    "missed": "{}: met by no algorithm",
}


def figure_class() -> Any:
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError(
            "A plot needs Matplotlib: pip install matplotlib. The download cannot plot."
        ) from None

    class Shown(Figure):
        """A notebook shows it, whether or not pyplot has been started."""

        def _repr_png_(self) -> bytes:
            self.savefig(data := io.BytesIO(), format="png", dpi=110)
            return data.getvalue()

    return Shown


def checked_path(path: str | os.PathLike[str]) -> Path:
    if Path(path).suffix.lower() not in SUFFIXES:
        raise InputError(
            f"A plot is written as {', '.join(SUFFIXES)}, and {Path(path).name} is none."
        )
    return Path(path)


def plot(
    rows: "DataFrame",
    measures: str | Sequence[str] | None = None,
    *,
    x: str | None = None,
    path: str | os.PathLike[str] | None = None,
) -> Any:
    """A Matplotlib figure of an experiment's rows, saved to any `path`.

    It has a column of panels for each measure, by default each notion, and a line for each
    algorithm, with 95% intervals. `x` runs across, and whatever else varies makes rows of panels.
    """
    notions = notions_in(rows)
    if {"weights", "skew"} <= set(varying(rows)):
        # Other weights have no skew, so the two make one choice.
        skews = rows["skew"].map(lambda skew: f" {skew:g}" if skew == skew else "")
        rows = rows.assign(weights=rows["weights"] + skews, skew=None)
    factors = varying(rows)
    if x is None:
        whole = [f for f in _NUMERIC if f in factors and rows[f].notna().all()]
        x = max(whole or factors or ["agents"], key=lambda factor: rows[factor].nunique())
    wanted = [measures] if isinstance(measures, str) else list(measures or notions or ["nash"])
    others = [factor for factor in factors if factor != x]
    summary = summarise(rows, wanted, by=[*others, x])
    bands = list(summary.groupby(others, sort=False, dropna=False)) if others else [((), summary)]
    if summary.empty or len(bands) * len(wanted) > _MOST_PANELS:
        raise InputError(
            f"A plot has 1 to {_MOST_PANELS} panels. Choose some of the rows or measures."
        )
    figure = figure_class()(
        figsize=(max(4.6, 3.3 * len(wanted)), 0.7 + 2.5 * len(bands)), layout="constrained"
    )
    panels = figure.subplots(len(bands), len(wanted), squeeze=False, sharex=True, sharey="col")
    names = rows["algorithm"].unique()
    styles = dict(
        zip(names, zip(cycle(_COLOURS), cycle(_MARKERS), cycle(_DASHES)), strict=False)
    ) | {EVERY_ALGORITHM: ("black", ".", "-")}
    levels, lines = list(summary[x].drop_duplicates()), dict[str, Any]()
    for across, (key, band) in zip(panels, bands, strict=True):
        where = ", ".join(
            _level(f, level) for f, level in zip(others, key, strict=True) if level == level
        )
        for panel, measure in zip(across, wanted, strict=True):
            lines |= _draw(panel, means := band[band["measure"] == measure], x, levels, styles)
            _dress(panel, measure, notions, "\n".join(filter(None, (where, _omitted(means)))))
    for panel in panels[-1]:
        panel.set_xlabel(_AXES.get(x, x.capitalize()))
    named = [name for name in names if name in lines]
    figure.legend(
        [lines[n] for n in named],
        named,
        loc="outside lower center",
        ncols=min(len(named), len(wanted) + 1) or 1,
        frameon=False,
    )
    if path is not None:
        _save(figure, checked_path(path))
    return figure


def _level(factor: str, level: Any) -> str:
    return {"skew": f"skew {level}", "kind": f"{level}"}.get(factor, f"{level} {factor}")


def _draw(
    panel: Any,
    means: "DataFrame",
    x: str,
    levels: list[Any],
    styles: dict[str, tuple[str, str, str]],
) -> dict[str, Any]:
    is_numeric = x in _NUMERIC and len(levels) > 1 and means[x].notna().all()
    groups, lines = list(means[means["count"] > 0].groupby("algorithm", sort=False)), {}
    for number, (name, own) in enumerate(groups):
        own = own.sort_values(x) if is_numeric else own
        aside = 0.5 * ((number + 0.5) / len(groups) - 0.5)
        places = (
            own[x] if is_numeric else [list(map(str, levels)).index(str(v)) + aside for v in own[x]]
        )
        lines[str(name)] = panel.errorbar(
            places,
            own["mean"].mask(own["mean"] == float("inf")),
            [own["mean"] - own["low"], own["high"] - own["mean"]],
            color=styles[str(name)][0],
            marker=styles[str(name)][1],
            # Open markers and unlike dashes, so that lines which coincide all show.
            linestyle=styles[str(name)][2] if is_numeric else "",
            markerfacecolor="none",
            markersize=5.5,
            linewidth=1.2,
            elinewidth=0.8,
            capsize=2,
        )
    if not is_numeric:
        panel.set_xticks(
            range(len(levels)),
            ["none" if v != v else str(v) for v in levels],
            rotation=30 * (len(levels) > 3),
        )
        panel.set_xlim(-0.5, len(levels) - 0.5)
    elif len(levels) <= 10:
        is_ratio = x == "skew" or max(levels) >= 8 * min(levels)
        panel.set_xscale("log" if is_ratio else "linear")
        panel.set_xticks(levels, _labels(levels, math.log if is_ratio else float))
        panel.minorticks_off()
    return lines


def _omitted(means: "DataFrame") -> str:
    infinite = means[means["mean"] == math.inf]["algorithm"].unique().tolist()
    notes = [f"(infinite for {join_names(infinite, 2)})"] * bool(infinite)
    return " ".join(
        notes + [f"({means['unknown'].sum():,} unknown)"] * bool(means["unknown"].any())
    )


def _labels(levels: list[Any], place: Callable[[float], float]) -> list[str]:
    """Each level's, but for one that would touch its neighbour's."""
    span, labelled = place(max(levels)) - place(min(levels)), [min(levels)]
    for level in sorted(levels):
        if place(level) - place(labelled[-1]) > span / 9:
            labelled.append(level)
    return [f"{level:g}" * (level in labelled) for level in levels]


def _dress(panel: Any, measure: str, notions: list[str], where: str) -> None:
    from matplotlib.ticker import PercentFormatter

    notion, _, end = measure.rpartition("_")
    title = _TITLES.get(measure, measure)
    if measure in notions:
        title = f"{measure}: holds"
    elif notion in notions:
        title = _ENDS[end].format(notion)
    if is_share(measure, notions):
        panel.yaxis.set_major_formatter(PercentFormatter(1))
    if measure in notions:
        panel.set_ylim(-0.03, 1.03)
    if measure == "seconds":
        panel.set_yscale("log")
    panel.set_title("\n".join(filter(None, (title, where))), fontsize=10)
    panel.spines[["top", "right"]].set_visible(False)
    panel.grid(axis="y", linewidth=0.4, alpha=0.5)


def _save(figure: Any, path: Path) -> None:
    import matplotlib

    # Publishers refuse the Type 3 fonts that are the default.
    with matplotlib.rc_context({"pdf.fonttype": 42}):
        figure.savefig(data := io.BytesIO(), format=path.suffix[1:].lower(), dpi=200)
    write_atomically(path, data.getvalue())
