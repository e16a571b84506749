"""The one place that chooses the measure for an instance."""

from evenhand.engine import Result
from evenhand.explaining.measure import Measure
from evenhand.explaining.money.measure import MoneyMeasure
from evenhand.explaining.quotas.measure import LimitedMeasure
from evenhand.explaining.ties import Tie
from evenhand.explaining.viewpoints import Eyes
from evenhand.model import Allocation, Instance, is_capped


def measure_of(instance: Instance) -> Measure:
    if instance.money:
        return MoneyMeasure(instance)
    return (LimitedMeasure if is_capped(instance) else Measure)(instance)


def eyes_of(instance: Instance, allocation: Allocation, viewer: int) -> Eyes:
    return measure_of(instance).eyes(allocation, viewer)


def find_tie(result: Result) -> Tie | None:
    """None unless another order, or a swap that changes nothing else, was found."""
    if result.order_mattered:
        return Tie("With the people listed in another order, this method would divide differently.")
    return measure_of(result.instance).ties(result.allocation).find()
