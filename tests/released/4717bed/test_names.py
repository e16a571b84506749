import inspect
import math
from fractions import Fraction
from types import SimpleNamespace

import pytest

import evenhand

# Before the star, each argument keeps its place. One with "=" keeps a default.
ARGUMENTS = {
    "Claim": "notion * when= condition= arguments= met= with_rules=",
    "Document": "instance allocation= * algorithm= parameters= notes= understood= sheets=",
    "FileFormat": "name title suffixes * read= write= keeps=",
    "GraphView": "agents= edges= *",
    "Parameter": "name default help= * minimum= maximum= choices=",
    "PilesView": "title labels piles marked= *",
    "Question": "prompt table *",
    "ReadOptions": "* kind= transpose= decimal= sheet= encoding= header= names= scores=",
    "Run": "instance parameters * pseudocode= trace= time_limit= cancelled= progress=",
    "Run.favourite": "self agent *",
    "Run.give": "self item agent line= text= *",
    "Run.move": "self moves line= text= *",
    "Run.note": "self line text question= *",
    "Run.progress": "self text *",
    "Run.report": "self text * proved",
    "SequenceView": "title entries marked= cut= *",
    "TableView": "title columns rows marked= *",
    "Trace": "instance pseudocode steps truncated= *",
    "Trace.allocation_after": "self count *",
    "Trace.state_after": "self count *",
    "Result": "* instance allocation algorithm parameters optimal stopped findings claims "
    "seconds trace",
    "Verdict": "holds factor= witness= text= *",
    "Witness": "agent= other= item= left= right= allocation= *",
    "algorithm": "name * title= summary= citation= kinds= parameters= pseudocode= claims= "
    "guarantee= declines= supports_rules= time_limit=",
    "allocate": "instance given * partial=",
    "assert_plugin_passes": "plugin * claims= time_limit= seed=",
    "check": "instance allocation notion * time_limit=",
    "check_file_size": "size *",
    "check_size": "agents items *",
    "chores": "values weights= *",
    "exact_text": "value *",
    "example": "name *",
    "format_factor": "factor *",
    "format_number": "value against= *",
    "goods": "values weights= *",
    "join_names": "names most= *",
    "load": "path * weights= kind= transpose= decimal= sheet= encoding= header= names= scores=",
    "notion": "name * title= summary= citation= kinds= parameters= label= slow=",
    "parse_json": "data *",
    "require_api": "version *",
    "save": "instance path allocation= *",
    "solve": "instance algorithm= * time_limit= trace= progress=",
    "to_exact": "number *",
}
ERRORS = "InputError NotApplicableError PluginError CancelledError"
OTHERS = "Algorithm Allocation Checker Instance Kind EvenhandError EvenhandWarning hookimpl"
INSTANCE = (
    "kind title agents items weights values scaled scale scaled_weights forbidden pinned "
    "has_rules allowed value"
)
EXAMPLES = (
    "estate ministries team-chores paper-goods-2 paper-goods-3 paper-chores-2 paper-chores-3 "
    "same-ranking-no-wefx whole-weights-2 whole-weights-3 goods-4 chores-4 "
    "printed-chore-rule-fails envy-cycle-fails-wef1"
)


def estate(make=evenhand.goods, **details):
    names = {"agents": ["Ann", "Bo"], "items": ["House", "Car"]}
    return make([[60, "25.5"], [50, 30]], [2, 1], **names, **details)


def test_every_name_is_exported():
    names = {name.partition(".")[0] for name in ARGUMENTS} | {*f"{ERRORS} {OTHERS}".split()}
    imported = {}
    exec("from evenhand import *", imported)
    assert len(names) == 47
    assert names <= set(evenhand.__all__) & set(dir(evenhand)) & imported.keys()


@pytest.mark.parametrize("name", ARGUMENTS)
def test_arguments(name):
    owner, _, method = name.partition(".")
    target = getattr(evenhand, owner)
    now = inspect.signature(getattr(target, method) if method else target).parameters
    placed, named = (part.split() for part in ARGUMENTS[name].split("*"))
    positional = [p.name for p in now.values() if p.kind is p.POSITIONAL_OR_KEYWORD]
    assert positional[: len(placed)] == [word.rstrip("=") for word in placed]
    assert {word.rstrip("=") for word in named} <= now.keys()
    required = {p.name for p in now.values() if p.default is p.empty and p.kind != p.VAR_KEYWORD}
    assert required <= {*placed, *named}


def test_a_plugins_parameters_keep_their_names():
    """`solve` and `check` pass on every other keyword, so a new one would take a plugin's."""
    own = {"instance", "allocation", "algorithm", "notion", "time_limit", "trace", "progress"}
    for function in (evenhand.solve, evenhand.check):
        listed = inspect.signature(function).parameters.values()
        assert {p.name for p in listed if p.kind != p.VAR_KEYWORD} <= own


def test_errors():
    for name in ERRORS.split():
        assert issubclass(getattr(evenhand, name), evenhand.EvenhandError)
    assert issubclass(evenhand.InputError, ValueError)
    assert issubclass(evenhand.EvenhandWarning, UserWarning)


@pytest.mark.parametrize("kind", ["goods", "chores"])
def test_an_instance(kind):
    rules = {"forbidden": [("Bo", "Car")], "pinned": {"House": "Ann"}}
    instance = estate(getattr(evenhand, kind), title="Ours", **rules)
    assert isinstance(instance, evenhand.Instance)
    assert (instance.kind, instance.title) == (kind, "Ours")
    assert (instance.agents, instance.items) == (("Ann", "Bo"), ("House", "Car"))
    assert instance.weights == instance.scaled_weights == (2, 1)
    assert instance.values == ((60, Fraction(51, 2)), (50, 30))
    assert (instance.scaled.tolist(), instance.scale) == ([[120, 51], [100, 60]], 2)
    assert (instance.value(1), instance.value(1, items=[0])) == (80, 50)
    assert instance.forbidden == (("Bo", "Car"),) and instance.pinned == {"House": "Ann"}
    assert instance.has_rules and instance.allowed.tolist() == [[True, True], [False, False]]


def test_a_result_and_its_trace():
    instance = estate()
    result = evenhand.solve(instance, time_limit=30, trace=True, progress=lambda _: None, seed=0)
    allocation, trace = result.allocation, result.trace
    assert isinstance(result, evenhand.Result) and isinstance(allocation, evenhand.Allocation)
    assert allocation.bundles == {"Ann": ["House"], "Bo": ["Car"]}
    assert allocation.owners.tolist() == [0, 1] and allocation.bundle(1) == (1,)
    assert (result.instance, result.algorithm, result.parameters) == (instance, "auto", {"seed": 0})
    assert result.optimal and not result.stopped and result.seconds >= 0
    assert result.findings and all(finding.text and finding.proved for finding in result.findings)
    assert [(c.notion, c.kept, c.verdict.holds) for c in result.claims] == [("wef1", True, True)]
    assert result.broken_claims == () and not trace.truncated
    first, state = trace.steps[0], trace.state_after(1)
    assert trace.pseudocode[first.line - 1] and first.text and first.moves == ((0, 0), (1, 1))
    assert trace.allocation_after(0).owners.tolist() == [-1, -1]
    assert state.allocation == allocation
    assert state.changed == {*state.variables, *state.views}


def test_a_verdict():
    verdict = evenhand.check(estate(), {"Ann": ["Car"], "Bo": ["House"]}, "wef", threshold=1)
    witness = verdict.witness
    assert not verdict and verdict.holds is False and verdict.text
    assert (witness.agent, witness.other, witness.item) == ("Ann", "Bo", None)
    assert verdict.factor == witness.left / witness.right == Fraction(17, 80)
    assert evenhand.check(estate(evenhand.chores), [0, 0], "wef").factor == math.inf
    wasteful = evenhand.check(evenhand.goods([[0], [1]]), [0], "pareto", time_limit=30)
    assert wasteful.witness.allocation.owners.tolist() == [1]


def test_a_programs_own_instance_and_allocation():
    made = estate()
    instance = SimpleNamespace(motto="Ours", **{n: getattr(made, n) for n in INSTANCE.split()})
    given = evenhand.allocate(made, [0, 1])
    allocation = SimpleNamespace(owners=given.owners, bundles=given.bundles, bundle=given.bundle)
    assert isinstance(instance, evenhand.Instance) and isinstance(allocation, evenhand.Allocation)
    assert evenhand.solve(instance).allocation == given == evenhand.allocate(instance, allocation)
    assert evenhand.check(instance, allocation, "wef").holds
    motto = evenhand.notion("motto")(lambda seen, _: evenhand.Verdict(True, text=seen.motto))
    assert evenhand.check(instance, allocation, motto).text == "Ours"


def test_a_partial_allocation_must_be_asked_for():
    assert evenhand.allocate(estate(), {"Bo": ["Car"]}, partial=True).owners.tolist() == [-1, 1]
    with pytest.raises(evenhand.InputError):
        evenhand.allocate(estate(), {"Bo": ["Car"]})


@pytest.mark.filterwarnings("ignore::evenhand.EvenhandWarning")
@pytest.mark.parametrize("suffix", ["evenhand", "csv", "tsv", "xlsx"])
def test_saving_and_loading(tmp_path, suffix):
    path = tmp_path / f"ours.{suffix}"
    evenhand.save(estate(), path, allocation=[0, 1])
    assert evenhand.load(path) == estate()
    assert evenhand.load(str(path), weights=[1, 3], kind="chores").weights == (1, 3)


def test_examples():
    assert all(evenhand.example(name).items for name in EXAMPLES.split())


def test_helpers():
    assert evenhand.to_exact("25%") == Fraction(1, 4)
    assert evenhand.exact_text(Fraction(1, 3)) == "1/3"
    assert evenhand.parse_json(b'{"a": 0.1}') == {"a": "0.1"}
    assert evenhand.format_number(1234, against=1) == "1,234"
    assert evenhand.format_factor(Fraction(1)) == "1"
    assert evenhand.join_names(["A", "B"]) == "A and B"
    with pytest.raises(evenhand.InputError):
        evenhand.check_size(10**9, 10**9)
    with pytest.raises(evenhand.InputError):
        evenhand.check_file_size(10**15)
