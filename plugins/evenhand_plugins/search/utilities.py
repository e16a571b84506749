"""Values as the searches use them: each agent's own, and the table in floats."""

import numpy as np

from evenhand import Instance
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import totals


def utilities(instance: Instance, owners: Array) -> list[int]:
    """Each agent's scaled value, or cost, for their own bundle."""
    own, held = np.zeros(len(instance.agents), instance.scaled.dtype), owners >= 0
    np.add.at(own, owners[held], instance.scaled[owners[held], instance.item_of[held]])
    listed: list[int] = own.tolist()
    return listed


def float_values(instance: Instance) -> Array:
    """Each agent's total brought near 1, by a power of two so that moderate sums stay exact."""
    powers = np.array(
        [1 << int(total).bit_length() for total in totals(instance)], instance.scaled.dtype
    )
    values: Array = (instance.scaled / powers[:, None]).astype(np.float64)
    return values


def float_shares(instance: Instance) -> Array:
    whole = sum(instance.scaled_weights)
    return np.array([max(weight / whole, 1e-100) for weight in instance.scaled_weights])
