"""The `experiment` command."""

from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from evenhand.cli.dividing import TimeLimit
from evenhand.cli.research import Seed
from evenhand.cli.running import report_failures, run
from evenhand.cli.terminal import print_table, say, tell
from evenhand.engine import DEFAULT_NOTIONS
from evenhand.errors import InputError
from evenhand.extending import ReadOptions
from evenhand.files import VALUES, WEIGHTS, read_file
from evenhand.lab.experiments import plots
from evenhand.lab.experiments.frames import frame_of
from evenhand.lab.experiments.subjects import instances
from evenhand.lab.experiments.summary import is_share, notions_in, summarise, varying
from evenhand.model import Instance
from evenhand.wording import counted, format_percent, without_flags

if TYPE_CHECKING:
    from pandas import DataFrame


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(*flag.split(), metavar=metavar, help=text)


def _split(text: str | None) -> list[str] | None:
    return None if text is None else [word.strip() for word in text.split(",")]


def experiment(
    algorithms: Annotated[
        list[str], _option("-a --algorithm", "NAME", "As in weighted-picking:x=1/2.")
    ],
    agents: Annotated[str, _option("--agents", "LIST", "How many, as in 3,5.")],
    items: Annotated[str, _option("--items", "LIST", "How many, as in 10,20.")],
    output: Annotated[
        Path, _option("-o --output", "OUT.csv", "The rows. A rerun goes on from them.")
    ],
    more: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME]...", help="More algorithms.")
    ] = None,
    samples: Annotated[int, _option("--samples", "N", "Instances for each combination.")] = 100,
    checks: Annotated[
        list[str] | None, _option("--check", "NOTION", "By default wef, wefx and wef1.")
    ] = None,
    values: Annotated[str | None, _option("--values", "LIST", f"Of {', '.join(VALUES)}.")] = None,
    table: Annotated[
        Path | None, _option("--table", "FILE", "Take the values from samples of this.")
    ] = None,
    weights: Annotated[
        str | None, _option("--weights", "LIST", f"Of {', '.join(WEIGHTS)}.")
    ] = None,
    skew: Annotated[
        str | None, _option("--skew", "LIST", "Each weight over the one before.")
    ] = None,
    chores: Annotated[bool, typer.Option("--chores", help="The numbers are costs.")] = False,
    seed: Seed = 0,
    time_limit: TimeLimit = None,
    jobs: Annotated[int, _option("--jobs", "N", "How many cores to use.")] = 1,
    measures: Annotated[
        list[str] | None, _option("--measure", "NAME", "What to sum up and plot.")
    ] = None,
    plot: Annotated[Path | None, _option("--plot", "OUT.png", "Or .pdf, or .svg.")] = None,
) -> None:
    """Run algorithms over seeded instances, and record verdicts, factors, welfare and time."""
    from evenhand.lab.experiments.design import Design
    from evenhand.lab.experiments.progress import progress_bar
    from evenhand.lab.experiments.running import run_experiment

    if output.suffix.lower() != ".csv":
        raise InputError(f"The rows are written as CSV, so {output.name} must end in .csv.")
    if table and values:
        raise InputError("The values come from --values or from --table, not from both.")
    notions = tuple(checks or DEFAULT_NOTIONS)
    if measures:
        summarise(frame_of(Design((), notions, None).columns, []), measures)
    if plot is not None:
        plots.checked_path(plot)
        plots.figure_class()
    report_failures()
    family = instances(
        agents.split(","),
        items.split(","),
        samples,
        values=_read(table, chores) if table else _split(values) or "uniform",
        weights=_split(weights),
        skew=_split(skew),
        kind="chores" if chores else None,
        seed=seed,
    )
    with progress_bar(True) as show:
        done = run_experiment(
            [*algorithms, *(more or ())],
            family,
            notions,
            time_limit=time_limit,
            jobs=jobs,
            executor=None,
            output=output,
            progress=show,
        )
    for note in done.troubles:
        tell(f"Note: {note}")
    if not done.is_complete:
        tell(f"The rows so far are in {output}. Run the same command to go on.")
        raise typer.Exit(130)
    rows, kept = frame_of(done.ledger.columns, done.ledger.rows), done.ledger.resumed
    try:
        if plot is not None:
            plots.plot(rows, measures, path=plot)
    finally:
        _print_summary(rows, measures)
    earlier = f", of which {kept:,} were there already" * bool(kept)
    say(
        f"{output} has "
        f"{counted(len(rows), 'row')}{earlier}.{f' The plot is {plot}.' if plot else ''}"
    )


def _read(table: Path, chores: bool) -> Instance:
    document = run(read_file, table, ReadOptions(kind="chores" if chores else None))
    for note in document.notes:
        tell(f"Note: {without_flags(note)}")
    return document.instance


def _print_summary(rows: "DataFrame", measures: list[str] | None) -> None:
    notions, groups = notions_in(rows), varying(rows)
    shown = measures or [*notions, "nash" if (rows["kind"] == "goods").all() else "total"]
    lines: dict[tuple[str, ...], dict[str, str]] = {}
    counts: dict[tuple[str, ...], int] = {}
    for *key, measure, count, _, mean, low, high in summarise(rows, shown).itertuples(index=False):
        names = tuple(
            "" if part != part else f"{part:g}" if isinstance(part, float) else str(part)
            for part in key
        )
        text = (
            f"{format_percent(Fraction(mean if count else 0))} ({100 * low:.1f}–{100 * high:.1f})"
            if is_share(measure, notions)
            else f"{mean:.3g}" + f" ± {high - mean:.2g}" * (high == high)
        )
        # A mean over fewer instances than its row has would otherwise pass unseen.
        fewer = f" of {count:,}" * (count != counts.setdefault(names, count))
        lines.setdefault(names, {})[measure] = text + fewer if count else "–"
    print_table(
        (*groups, "algorithm", "count", *shown),
        (
            (*names, f"{counts[names]:,}", *(cells.get(m, "") for m in shown))
            for names, cells in lines.items()
        ),
        width=400,
    )
    say()
    say("The intervals are for 95%. A count leaves out rows with no figure; their notes say why.")
