"""Evenhand and a generated plugin, installed in an environment apart from the checkout."""

import json
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

SEEN_IN_THE_APP = """
from PySide6.QtWidgets import QApplication
from evenhand_gui.divide.method import Method
from evenhand_gui.shell.window import Window

application = QApplication([])
window = Window()
window.files.open_example("estate")
window.workspace.set_method(Method("my-rule"))
window.workspace.divide()
judge = window.workspace.result.judge
judge.changed.connect(lambda: judge.is_complete and application.exit())
window.engine.trouble.connect(lambda text: (print(text), application.exit()))
application.exec()
print(window.project.work.division.algorithm, judge.verdicts["my-rule-nonempty"].holds)
window.engine.close()
"""


def test_a_generated_plugin_is_found_once_installed(root, tmp_path):
    def run(program, *arguments):
        done = subprocess.run(
            [program, *arguments], cwd=tmp_path, capture_output=True, text=True, timeout=300
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(sys.executable, "-m", "venv", "--without-pip", "apart")
    scripts = tmp_path / "apart" / Path(sys.executable).parent.name
    python, command = scripts / "python", scripts / "evenhand"
    # Dependencies are borrowed from this environment, so that the test needs no network.
    site = run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))").strip()
    Path(site, "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    install = (
        "-m",
        "pip",
        "install",
        "-q",
        "--no-deps",
        "--no-build-isolation",
        "--no-index",
        "-I",
    )
    run(python, *install, root)
    assert run(python, "-c", "import evenhand; print(evenhand.__file__)").startswith(site)
    assert Path(site, "evenhand", "py.typed").exists()
    run(command, "plugin", "new", "my-rule")
    run(python, *install, "./my-rule")
    options = ("--example", "estate", "-a", "my-rule", "--check", "my-rule-nonempty", "--json")
    assert json.loads(run(command, "solve", *options))["verdicts"]["my-rule-nonempty"]["holds"]
    assert run(python, "-c", SEEN_IN_THE_APP) == "my-rule True\n"
    assert "4 passed" in run(python, "-m", "pytest", "-q", "my-rule")


def test_the_generated_module_also_works_as_a_dropped_file(cli, plugin_file, tmp_path):
    cli("plugin", "new", "My rule")
    plugin_file("mine", (tmp_path / "My rule" / "evenhand_my_rule.py").read_text())
    solved = cli("solve", "--example", "estate", "-a", "My-rule", "-p", "ties=last", "--json")
    assert json.loads(solved.stdout)["bundles"]["Cy"][0] == "Cottage"


@pytest.mark.parametrize(("folder", "message"), [("auto", "is taken"), ("dropped", "not empty")])
def test_a_new_plugin_overwrites_nothing(cli, plugin_file, folder, message):
    plugin_file("_mine", "")
    assert message in cli("plugin", "new", folder, status=2).stderr
