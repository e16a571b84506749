import json
import os
from fractions import Fraction

import pytest

import evenhand
import oracle
from evenhand.files.document import DOCUMENT_FORMAT, read_document

SMALL = {
    "format": "evenhand",
    "version": 1,
    "kind": "goods",
    "agents": [{"name": "Ann", "weight": 2}],
    "items": ["House"],
    "values": [[0.1]],
}


def test_a_version_1_document_opens_whole_and_is_written_the_same(root):
    data = (root / "tests" / "fixtures" / "version-1.evenhand").read_bytes()
    document = read_document(data)
    instance = document.instance
    assert instance.weights == (2, Fraction(1, 3))
    assert instance.values == ((60, Fraction(51, 2), Fraction(1, 3)), (50, 30, 10**18 + 1))
    assert (instance.forbidden, instance.pinned) == ((("Zoë", "Car"),), {"House": "Ann"})
    assert instance.title == "An invented estate"
    assert document.allocation.bundles == {"Ann": ["House", "Car"], "Zoë": ["Ring"]}
    assert (document.algorithm, document.parameters) == ("weighted-picking", {"x": "1/2"})
    assert json.loads(DOCUMENT_FORMAT.write(document)) == json.loads(data)


def test_any_instance_is_saved_exactly(tmp_path):
    for seed in range(60):
        instance = oracle.random_instance(seed, rules=True)
        evenhand.save(instance, tmp_path / "saved.evenhand")
        assert evenhand.load(tmp_path / "saved.evenhand") == instance


def test_json_numbers_are_exact_and_unknown_keys_are_allowed():
    document = read_document(json.dumps(SMALL | {"later": 1}).encode())
    assert document.instance.values == ((Fraction(1, 10),),)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, "version 3 document"),
        ({"format": "other"}, "not an Evenhand document"),
        ({"kind": "gods"}, '"kind" must be'),
        ({"values": [[1, 2]]}, "row of Ann must list 1"),
        ({"values": [[True]]}, "House for Ann is not a number"),
        ({"values": [[float("nan")]]}, "House for Ann"),
        ({"agents": ["Ann"]}, 'Entry 1 of "agents"'),
        ({"pinned": []}, '"pinned" must be'),
        ({"allocation": {"Ann": ["Boat"]}}, "'Boat'"),
    ],
)
def test_a_bad_document_is_named(change, message):
    with pytest.raises(evenhand.InputError, match=message):
        read_document(json.dumps(SMALL | change).encode())


def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch):
    path = tmp_path / "kept.evenhand"
    evenhand.save(evenhand.example("estate"), path)

    def fill_the_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fill_the_disk)
    with pytest.raises(evenhand.InputError, match="No space left"):
        evenhand.save(evenhand.example("ministries"), path)
    assert evenhand.load(path) == evenhand.example("estate")
    assert list(tmp_path.iterdir()) == [path]


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(200_000_001)
    with pytest.raises(evenhand.InputError, match="200 MB"):
        evenhand.load(tmp_path / "big.csv")
