import csv
import math
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pandas as pd
import pytest

import evenhand
import oracle
from evenhand.files import VALUES
from evenhand.lab.experiments.fingerprints import fingerprint

PICKING = ["weighted-picking", "round-robin", "weighted-picking:x=0"]
MOODY = """
import os, evenhand

@evenhand.algorithm("moody", claims=["wef1"], declines=lambda i: len(i.items) == 1 and "Too few.")
def moody(run):
    count = len(run.items)
    if count == 2:
        1 / 0
    if count == 3:
        os._exit(3)
    while count == 4:
        pass
    for item in run.items:
        run.give(item, item % 2 * (count == 6))

@evenhand.hookimpl
def evenhand_algorithms():
    return [moody]
"""


def timeless(rows):
    return rows.drop(columns="seconds")


@pytest.mark.parametrize("kind", ["goods", "chores"])
def test_rows_agree_with_the_definitions(kind):
    family = evenhand.instances(
        3, 5, 2, values=VALUES, weights=["equal", "random", "skewed"], kind=kind, seed=4
    )
    rows = evenhand.experiment("round-robin", family)
    assert len(rows) == rows["instance"].nunique() == 36
    for row in rows.itertuples():
        instance = evenhand.example(row.instance)
        assert instance == family[row.instance]
        allocation = evenhand.solve(instance, row.algorithm).allocation
        for notion in ("wef", "wefx", "wef1"):
            factor = oracle.FACTORS[notion](instance, allocation.owners)
            assert getattr(row, notion) == (factor == 1)
            assert getattr(row, f"{notion}_factor") == pytest.approx(float(factor))
        if all(totals := [sum(values) for values in instance.values]):
            parts = [instance.value(a, allocation.bundle(a)) / totals[a] for a in range(3)]
            shares = [weight / sum(instance.weights) for weight in instance.weights]
            multiples = [float(part / share) for part, share in zip(parts, shares, strict=True)]
            assert row.total == pytest.approx(float(sum(parts)))
            assert row.nash == pytest.approx(math.prod(map(pow, map(float, parts), shares)))
            assert row.worst == pytest.approx((min if kind == "goods" else max)(multiples))


def test_the_families_are_what_they_say():
    made = {name: evenhand.instances(4, 30, 1, values=name)[0].scaled for name in VALUES}
    assert set(made["binary"].flat) == {0, 1} and set(made["two-valued"].flat) == {1, 5}
    assert (made["identical"] == made["identical"][0]).all()
    assert (made["same-ranking"][:, :-1] >= made["same-ranking"][:, 1:]).all()
    assert abs(made["correlated"] - made["correlated"][0]).max() <= 200
    mild, steep = evenhand.instances(3, 4, 1, skew=[1.5, 3])
    assert (mild.scaled_weights, steep.scaled_weights) == ((4, 6, 9), (1, 3, 9))
    assert mild.values == steep.values != evenhand.instances(3, 4, 1, seed=1)[0].values
    table = evenhand.example("estate")
    for sample in evenhand.instances(2, 3, 5, values=table):
        whole = table.to_frame().loc[list(sample.agents), list(sample.items)]
        assert sample.to_frame().equals(whole)
        assert sample.weights == tuple(table.weights[table.agents.index(a)] for a in sample.agents)


def test_jobs_and_executors_give_the_same_rows():
    from distributed import Client

    @evenhand.algorithm("dealer")
    def dealer(run):
        for item in run.items:
            run.give(item, item % len(run.agents))

    def rows(**how):
        family = evenhand.instances([2, 3], 6, 20, weights="random")
        return timeless(evenhand.experiment([*PICKING, dealer], family, **how))

    alone = rows()
    assert (alone["status"] == "ok").all() and alone.equals(rows(jobs=2))
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert alone.equals(rows(executor=pool))
    cluster = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1"}
    with Client(**cluster, dashboard_address=None) as client:
        assert alone.equals(rows(executor=client.get_executor()))


def test_a_plugin_that_fails_hangs_or_declines_costs_one_row(cli, plugin_file, tmp_path):
    plugin_file("moody", MOODY)
    sizes = "--agents 2 --items 1,2,3,4,6,9 --samples 1 --time-limit 0.1 --values identical"
    done = cli("experiment", "-a", "moody", "round-robin", *sizes.split(), "-o", "r.csv")
    rows = pd.read_csv(tmp_path / "r.csv")
    moody = rows[rows["algorithm"] == "moody"].set_index("items")
    assert (rows[rows["algorithm"] == "round-robin"]["status"] == "ok").sum() == 6
    assert list(moody["status"][[1, 2, 3, 4, 9]]) == ["declined", *["failed"] * 3, "broke a claim"]
    for items, words in {
        1: "Too few",
        2: "ZeroDivision",
        3: "suddenly",
        4: "still running",
    }.items():
        assert words in moody["note"][items]
    assert "moody failed on 3 instances, such as goods-identical-equal-2x2-seed0-1" in done.stderr


def test_ctrl_c_keeps_the_rows_and_a_rerun_goes_on(cli, plugin_file, tmp_path):
    gate = tmp_path / "gate"
    plugin_file(
        "moody",
        MOODY.replace(
            "while count == 4:", f"while count == 8 and not os.path.exists({str(gate)!r}):"
        ),
    )
    command = ["experiment", "-a", "moody", "--agents", "2", "--items", "6,8", "--samples", "5"]
    running = subprocess.Popen(
        [sys.executable, "-m", "evenhand", *command, "-o", "r.csv"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
    )
    path = tmp_path / "r.csv"
    while running.poll() is None and not (path.exists() and path.read_text().count("\n") == 6):
        time.sleep(0.05)
    running.send_signal(signal.SIGINT)
    assert "stopped after 5 of 10" in running.communicate()[1] and running.returncode == 130
    kept = path.read_text()
    path.write_text(kept + "goods-uniform-equ")
    gate.touch()
    assert "10 rows, of which 5 were there" in cli(*command, "-o", "r.csv").stdout
    assert path.read_text().startswith(kept)
    cli(*command, "-o", "fresh.csv")
    assert timeless(pd.read_csv(path)).equals(timeless(pd.read_csv(tmp_path / "fresh.csv")))


def test_an_edited_plugin_is_run_again_and_another_experiments_file_is_refused(tmp_path):
    def give_all(agent):
        scope = {}
        exec(f"def divide(run): run.move(dict.fromkeys(run.items, {agent}))", scope)
        return evenhand.algorithm("mine")(scope["divide"])

    given, path = [evenhand.goods([[1, 0], [1, 3]], [1, 3], title="=Ours,\n2")], tmp_path / "r.csv"
    first = evenhand.experiment([give_all(0)], given, output=path)
    with pytest.warns(evenhand.EvenhandWarning, match="1 row came from another version"):
        second = evenhand.experiment([give_all(1)], iter(given), output=path)
    assert (first["wef_factor"][0], second["wef1"][0], first["wef1"][0]) == (0, True, False)
    kept = path.read_bytes()
    assert list(csv.reader(kept.decode().splitlines()))[1][0].startswith("1-=Ours,-2-")
    for changes in ({"instances": [evenhand.goods([[2, 0], [1, 3]])]}, {"checks": ["wef"]}):
        with pytest.raises(evenhand.InputError, match="Choose another file"):
            evenhand.experiment([give_all(1)], **{"instances": given} | changes, output=path)
    assert path.read_bytes() == kept


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-a round-robbin", "Did you mean round-robin"),
        ("-a round-robin -a round-robin", "named twice"),
        ("-a round-robin:x=1", "no parameter 'x'"),
        ("-a market --chores", "market is for goods"),
        ("-a market --check wef2", "no fairness notion"),
        ("-a market --values normal", "not one of uniform"),
        ("-a market --skew 0.5", "at least 1"),
        ("-a market --measure joy", "no measure 'joy'"),
        ("-a market --plot p.doc", "p.doc is none"),
        ("-a market --agents two", "agents"),
    ],
)
def test_a_mistake_is_refused_before_anything_is_written(cli, tmp_path, words, message):
    done = cli("experiment", "--agents", 2, "--items", 3, *words.split(), "-o", "r.csv", status=2)
    assert message in done.stderr and not list(tmp_path.iterdir())


def test_a_summarys_intervals():
    rows = pd.DataFrame(
        {
            "instance": list(range(10)) * 2,
            "algorithm": ["a"] * 10 + ["b"] * 10,
            "wef": [True] * 8 + [False] * 2 + [False] * 8 + [True, None],
            "wef_factor": [1] * 8 + [0.5, 0.5] + [0.9] * 8 + [1, None],
            "nash": [*range(1, 11), *[None] * 7, 1, 2, 3],
        }
    )
    summary = evenhand.summarise(rows, ["wef", "nash", "wef_gap", "wef_missed"])
    figures = {(r[0], r[1]): (r[2], *r[4:]) for r in summary.itertuples(index=False)}
    assert figures["a", "wef"] == pytest.approx((10, 0.8, 0.4902, 0.9433), abs=1e-4)
    assert figures["a", "nash"] == pytest.approx((10, 5.5, 3.334, 7.666), abs=1e-3)
    assert figures["b", "nash"] == pytest.approx((3, 2, -0.484, 4.484), abs=1e-3)
    assert figures["a", "wef_gap"][:2] == pytest.approx((10, 0.05))
    assert figures["all of them", "wef_missed"][:2] == pytest.approx((10, 0.1))


@pytest.mark.parametrize(
    ("choices", "panels"),
    [
        ({}, 2),
        ({"items": [3, 5], "agents": [2, 3]}, 4),
        ({"values": ["binary", "uniform"], "kind": "chores"}, 2),
        ({"weights": ["equal", "skewed"], "skew": [2, 3]}, 2),
    ],
)
def test_a_plot_has_a_panel_for_each_measure_and_group(tmp_path, choices, panels):
    family = evenhand.instances(**{"agents": 2, "items": 3, "samples": 4} | choices)
    rows = evenhand.experiment(["round-robin", "leximin"], family, output=tmp_path / "r.csv")
    for table in (rows, pd.read_csv(tmp_path / "r.csv")):
        figure = evenhand.plot(table, ["wef", "wef_factor"], path=tmp_path / "p.pdf")
        assert len(figure.axes) == panels and (tmp_path / "p.pdf").read_bytes().startswith(b"%PDF")
        assert [text.get_text() for text in figure.legends[0].texts] == ["round-robin", "leximin"]


def test_a_fingerprint_follows_all_that_an_edit_could_change():
    source = """
import evenhand
STEP = 1
def helper(item): return item * STEP
def make(offset):
    @evenhand.algorithm("mine", parameters=[evenhand.Parameter("k", 2)], claims=["wef"])
    def mine(run, k): run.move({i: (helper(i) + offset) % k for i in run.items})
    return mine
plugin = make(3)
"""

    def of(text, file="cell"):
        exec(compile(text, file, "exec"), scope := {"__name__": "__main__"})
        return fingerprint(scope["plugin"])

    edits = {
        "= 1": "= 5",
        "item * ": "item + ",
        '"k", 2': '"k", 1',
        '"wef"': '"wef1"',
        "(3)": "(4)",
    }
    assert of(source) == of(f"\n\n{source}", "restarted")
    assert len({of(source), *(of(source.replace(*edit)) for edit in edits.items())}) == 6


def test_a_notions_failure_or_doubt_is_told_and_never_narrows_an_interval(tmp_path):
    missing = str(tmp_path / "data")

    @evenhand.notion("needy")
    def needy(instance, allocation):
        with open(missing):
            return evenhand.Verdict(True)

    @evenhand.notion("unsure", slow=True)
    def unsure(instance, allocation, time_limit):
        return evenhand.Verdict(True if instance.title.endswith("1") else None)

    def rows():
        family, checks = evenhand.instances(2, 3, 4), [needy, unsure, "wef1"]
        with pytest.warns(evenhand.EvenhandWarning):
            return evenhand.experiment("market", family, checks=checks, output=tmp_path / "r.csv")

    first = rows()
    assert set(first["status"]) == {"had a notion fail"} and first["wef1"].all()
    (summary,) = evenhand.summarise(first, "unsure").itertuples()
    assert (summary.count, summary.unknown, summary.high) == (1, 3, 1) and summary.low < 0.05
    (tmp_path / "data").touch()
    assert rows()["needy"].all()
