"""The documentation's code is run as it is written."""

import re
import shlex
import textwrap

import nbformat
import pandas as pd
import pytest
from nbclient import NotebookClient

import evenhand
from evenhand.files.document import read_document


def blocks(path, language):
    return re.findall(rf"```{language}\n(.*?)```", path.read_text(encoding="utf-8"), re.DOTALL)


def commands(path):
    lines = [line for block in blocks(path, "sh") for line in block.splitlines()]
    return [shlex.split(line)[1:] for line in lines if line.startswith("evenhand ")]


def test_the_readme_example(root):
    scope = {}
    exec(blocks(root / "README.md", "python")[0], scope)
    assert scope["result"].optimal


def test_the_plugin_tutorial(root, cli, plugin_file, tmp_path):
    tutorial = root / "docs" / "plugin-tutorial.md"
    plugin, view = blocks(tutorial, "python")
    assert len(plugin.splitlines()) <= 25
    plugin_file("neediest", plugin)
    for command in commands(tutorial):
        cli(*command, status=int("check" in command))
    saved = read_document((tmp_path / "neediest-counterexample.evenhand").read_bytes())
    scope = {}
    exec(re.sub(r" +run\.note.*\n", textwrap.indent(view, " " * 8), plugin), scope)
    result = evenhand.solve(saved.instance, scope[saved.algorithm], trace=True, **saved.parameters)
    assert result.broken_claims and result.trace.state_after(1).views["need"].marked == (0,)


def test_the_guides_commands(root, cli):
    listed = commands(root / "docs" / "teaching.md") + commands(root / "docs" / "theory.md")
    brief = [["5" if word == "5000" else word for word in command] for command in listed]
    assert "25/24" in [cli(*command).stdout for command in brief][-1]


@pytest.mark.parametrize("page", ["money", "quotas"])
def test_a_features_page(root, cli, page):
    (code,) = blocks(root / "docs" / f"{page}.md", "python")
    exec(code, {})
    assert [cli(*command) for command in commands(root / "docs" / f"{page}.md")]


def test_the_documented_document_opens(root):
    (text,) = blocks(root / "docs" / "files.md", "json")
    assert read_document(text.encode()).instance.pinned == {"House": "Ann"}


def test_every_public_name_is_in_the_reference(root):
    reference = (root / "docs" / "api.md").read_text(encoding="utf-8")
    assert [name for name in evenhand.__all__ if not re.search(rf"[`@.]{name}\b", reference)] == []


def test_the_research_guide_in_a_jupyter_kernel(root, cli, tmp_path, monkeypatch):
    guide = root / "docs" / "research.md"
    plugin, *cells = blocks(guide, "python")
    (tmp_path / "thrifty.py").write_text(plugin, encoding="utf-8")
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    table, plot, small, result, found = (cell.outputs[-1]["data"] for cell in notebook.cells)
    assert "thrifty" in table["text/html"] and "image/png" in plot
    assert "2 agents" in small["text/html"] and "4 agents" in found["text/html"]
    assert "<iframe" in result["text/html"] and "(WEF1): no" in result["text/html"]
    assert r"\fbox" in (tmp_path / "counterexample.tex").read_text(encoding="utf-8")
    monkeypatch.setenv("EVENHAND_PLUGIN_PATH", str(tmp_path / "thrifty.py"))
    (command,) = commands(guide)
    cli(*command)
    ours, theirs = (pd.read_csv(tmp_path / f"{name}.csv") for name in ("rows", "table"))
    assert ours["nash"].equals(theirs["nash"]) and (tmp_path / "figure.png").exists()
