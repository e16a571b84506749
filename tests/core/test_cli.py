import json
from fractions import Fraction

import pytest

import evenhand

TABLE = "Person,Weight,House,Car\nAnn,2,60,25\nBo,1,50,30\n"


@pytest.fixture
def table(tmp_path):
    (tmp_path / "t.csv").write_text(TABLE)
    return "t.csv"


def test_solve_json_follows_the_contract(cli, table):
    solved = json.loads(cli("solve", table, "--json", "--check", "wef-xy:x=1,y=0").stdout)
    assert (solved["algorithm"], solved["kind"], solved["optimal"]) == ("auto", "goods", True)
    assert solved["bundles"] == {"Ann": ["House"], "Bo": ["Car"]}
    assert list(solved["verdicts"]) == ["wef", "wefx", "wef1", "wef-xy:x=1,y=0"]
    assert solved["verdicts"]["wefx"].items() >= {"holds": True, "factor": "1"}.items()


def test_solve_speaks_plainly_and_prints_names_as_text(cli, tmp_path):
    (tmp_path / "t.csv").write_text("Person,House,Car\n[bold]Al[/],9,1\nBo,1,9\n")
    printed = cli("solve", "t.csv").stdout
    assert "[bold]Al[/]" in printed and "Nobody envies anyone" in printed


def test_check_reads_solve_output_or_bare_bundles(cli, table, tmp_path):
    cli("solve", table, "--weights", "1,3", "-o", "solved.json")
    assert "other weights" in cli("check", table, "solved.json").stderr
    (tmp_path / "own.json").write_text('{"Ann": ["House", "Car"]}')
    verdicts = json.loads(cli("check", table, "own.json", "--chores", "--json").stdout)["verdicts"]
    assert verdicts["wef"]["factor"] == "inf"


def test_trace_prints_steps_and_json(cli, table):
    trace = json.loads(cli("trace", table, "-a", "weighted-picking", "--json").stdout)
    moves = [move for step in trace["steps"] for move in step["moves"]]
    assert moves == [["House", "Ann"], ["Car", "Bo"]]
    assert all(1 <= step["line"] <= len(trace["pseudocode"]) for step in trace["steps"])
    assert (
        "Bo picks next: 0 is less than Ann's 1/2."
        in cli("trace", table, "-a", "weighted-picking").stdout
    )


def test_convert_takes_an_example_and_says_what_is_lost(cli, tmp_path, root):
    cli("convert", "--example", "team-chores", "team.evenhand")
    assert evenhand.load(tmp_path / "team.evenhand") == evenhand.example("team-chores")
    ruled = root / "tests" / "fixtures" / "version-1.evenhand"
    assert "cannot hold the rules" in cli("convert", ruled, "out.csv").stderr


def test_the_report_keeps_names_as_text(cli, tmp_path):
    (tmp_path / "t.csv").write_text("Person,<script>x</script>,Car\n<b>Al</b>,9,1\nBo,1,9\n")
    cli("solve", "t.csv", "-o", "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;Al&lt;/b&gt;" in page and "<script" not in page and "<b>Al" not in page
    assert "http" not in page


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve"], "Name one FILE"),
        (["solve", "missing.csv"], "Cannot read missing.csv"),
        (["solve", "t.csv", "-a", "round-robbin"], "Did you mean round-robin?"),
        (["solve", "t.csv", "-a", "reverse-picking"], "divides chores, not goods"),
        (["solve", "t.csv", "--weights", "1,0"], "weight of Bo"),
        (["solve", "t.csv", "-p", "seed"], "KEY=VALUE"),
        (["solve", "t.csv", "--check", "nice"], "no fairness notion named 'nice'"),
        (["solve", "--example", "estate", "--transpose"], "Only a table"),
        (["convert", "t.csv", "t.docx"], "cannot write t.docx"),
        (["hunt", "--agents", "9", "--items", "9"], "tries every allocation"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(cli, table, arguments, message):
    done = cli(*arguments, status=2)
    assert message in done.stderr and len(done.stderr.splitlines()) == 1 and not done.stdout


@pytest.mark.parametrize("kind", [[], ["--chores"]])
def test_a_hunt_saves_a_find_that_is_confirmed(cli, tmp_path, kind):
    printed = cli("hunt", "--agents", 2, "--items", 4, "--time-limit", 1, "-o", "f.evenhand", *kind)
    instance = evenhand.load(tmp_path / "f.evenhand")
    best = evenhand.check(instance, evenhand.solve(instance, "best-wefx").allocation, "wefx").factor
    assert f"{evenhand.format_factor(Fraction(best))}, confirmed exactly" in printed.stdout
