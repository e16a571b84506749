import json
import re
from importlib.metadata import entry_points

import pytest

READING = (
    "--example --weights --chores --goods --transpose --no-transpose --decimal --sheet --encoding "
    "--header --no-header --names --no-names --scores"
)
DIVIDING = "-a --algorithm -p --parameter --time-limit --json -o --output"
FLAGS = {
    "": "--no-plugins",
    "solve": f"{READING} {DIVIDING} --check",
    "check": f"{READING} --check --time-limit --json",
    "trace": f"{READING} {DIVIDING}",
    "convert": READING,
    "plugins": "--json",
    "plugin new": "--help",
    "plugin check": "--claim --time-limit --seed -o --output",
    "hunt": "--agents --items --chores --time-limit --seed -o --output",
}
BUILT_IN = {
    "algorithms": "auto:seed weighted-picking:x reverse-picking round-robin envy-cycle "
    "cut-and-choose moving-knife adjusted-winner chore-round-robin best-wefx:seed max-nash:seed "
    "leximin:seed",
    "notions": "wef:threshold wefx:threshold wef1:threshold wef-xy:x:y wwef1 wprop wpropx wprop1 "
    "wmms pareto",
    "formats": "evenhand csv tsv xlsx workbook preflib preflib-cat fairpyx latex",
}
SUFFIXES = ".evenhand .csv .tsv .tab .txt .xlsx .xlsm .xls .ods .soc .soi .toc .toi .cat .json .tex"


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", text))


def has(found, keys):
    return set(keys.split()) <= found.keys()


@pytest.mark.parametrize("name", FLAGS)
def test_flags(command, name):
    assert set(FLAGS[name].split()) <= flags_in(command(*name.split(), "--help"))


def test_the_apps_flags(run):
    assert entry_points(group="console_scripts", name="evenhand")
    (app,) = entry_points(group="gui_scripts", name="evenhand-gui")
    printed = run("-c", f"from {app.module} import {app.attr}; {app.attr}()", "--help")
    assert {"--example", "--weights", "--chores", "--transpose", "--no-plugins"} <= flags_in(
        printed
    )


def test_the_json_of_solve_and_check(command, tmp_path):
    options = ("--weights", "3,1", "--check", "wefx:threshold=0.9", "--json")
    solved = json.loads(command("solve", "t.csv", "-p", "seed=1", *options, "-o", "solved.json"))
    assert solved == json.loads((tmp_path / "solved.json").read_text())
    assert (solved["algorithm"], solved["parameters"]) == ("auto", {"seed": "1"})
    assert (solved["kind"], solved["weights"]) == ("goods", {"Ann": "3", "Bo": "1"})
    assert solved["bundles"] == {"Ann": ["House"], "Bo": ["Car"]}
    assert (solved["optimal"], solved["stopped"]) == (True, False)
    assert has(solved["findings"][0], "text proved") and has(solved["claims"][0], "notion kept")
    assert has(solved["verdicts"], "wef wefx wef1 wefx:threshold=0.9")
    verdict = solved["verdicts"]["wef"]
    assert (verdict["holds"], verdict["factor"]) == (False, "4/5") and verdict["text"]
    assert has(verdict["witness"], "agent other item left right bundles")
    (tmp_path / "bare.json").write_text(json.dumps(solved["bundles"]))
    for name in ("solved.json", "bare.json"):
        checked = json.loads(command("check", "t.csv", name, *options))
        assert all(
            checked[key] == solved[key] for key in ("kind", "weights", "bundles", "verdicts")
        )


def test_the_json_of_trace(command):
    trace = json.loads(command("trace", "t.csv", "-a", "weighted-picking", "--json"))
    assert has(trace, "pseudocode steps") and trace["truncated"] is False
    assert all(has(step, "line text variables moves") for step in trace["steps"])
    assert trace["steps"][-1]["moves"] == [["Car", "Bo"]]


def test_the_json_of_plugins(command, tmp_path):
    (tmp_path / "home" / "plugins").mkdir(parents=True)
    (tmp_path / "home" / "plugins" / "broken.py").write_text("1 / 0")
    listed = json.loads(command("plugins", "--json"))
    described = "name title summary citation kinds parameters origin"
    assert has(listed["algorithms"][0], f"{described} guarantee claims supports_rules")
    assert has(listed["algorithms"][0]["parameters"][0], "name default help")
    assert has(listed["notions"][0], f"{described} slow")
    assert has(listed["formats"][0], "name suffixes reads writes origin")
    assert has(listed["failures"][0], "name origin reason") and listed["folder"]
    assert set(SUFFIXES.split()) <= {s for each in listed["formats"] for s in each["suffixes"]}
    for sort, words in BUILT_IN.items():
        found = {each["name"]: each.get("parameters", ()) for each in listed[sort]}
        for name, *parameters in (word.split(":") for word in words.split()):
            assert set(parameters) <= {parameter["name"] for parameter in found[name]}


def test_exit_statuses(command):
    command("solve", "missing.csv", status=2)
    command("solve", "t.csv", "-a", "reverse-picking", status=2)
    command("plugin", "check", "old-object", "--claim", "wef1", "--time-limit", 1, status=1)


def test_plugins_can_be_left_off(command):
    assert "old-turns" in command("plugins", "--json")
    assert "old-turns" not in command("--no-plugins", "plugins", "--json")
    assert "old-turns" not in command("plugins", "--json", EVENHAND_NO_PLUGINS="1")
