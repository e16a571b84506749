"""Each agent's items from most to least wanted, with ties in the order listed."""

import numpy as np

from evenhand.model import Array, Instance


def rank_items(instance: Instance) -> Array:
    values = instance.scaled
    goods = instance.kind == "goods"
    largest = int(values.max(initial=0))
    index_bits = values.shape[1].bit_length()
    key_bits = largest.bit_length() + index_bits
    if key_bits > 64 or (instance.features and values.min(initial=0) < 0):
        return np.argsort(-values if goods else values, axis=1, kind="stable")
    # With the position packed under the value, NumPy's much faster unstable sort is stable.
    keys: Array = values.astype(np.uint32 if key_bits <= 32 else np.uint64)
    if goods:
        np.subtract(largest, keys, out=keys)
    keys <<= index_bits
    keys |= np.arange(values.shape[1], dtype=keys.dtype)
    keys.sort(axis=1)
    keys &= (1 << index_bits) - 1
    return keys
