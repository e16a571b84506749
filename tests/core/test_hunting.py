import numpy as np
import pytest

import evenhand
import oracle
from evenhand.lab.hunting import _Grader


@pytest.mark.parametrize("kind", ["goods", "chores"])
def test_the_hunt_grades_instances_as_enumeration_does(kind):
    random = np.random.default_rng(0)
    values, weights = random.integers(0, 9, (2, 4, 60)), random.integers(1, 9, (2, 60))
    hard = evenhand.example("whole-weights-2").scaled
    values[:, :, 0], weights[:, 0] = (hard if kind == "goods" else hard[::-1]), (11, 14)
    grades = np.minimum(_Grader(kind, 2, 4)(values, weights), 1)
    assert grades[0] < 0.8
    for each, grade in enumerate(grades):
        instance = getattr(evenhand, kind)(values[:, :, each], weights[:, each])
        best = max(oracle.grade(instance, a, "wefx") for a in oracle.legal_allocations(instance))
        assert grade == pytest.approx(float(best))
