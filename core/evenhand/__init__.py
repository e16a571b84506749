"""Divide indivisible goods or chores among people with unequal shares, and judge the result.

The names in `__all__` are the public API. Submodules are private, and may change.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from evenhand.public import *  # noqa: F403
else:
    # Loaded on first use, so that a command can see to Ctrl-C before the slow imports begin.

    def __getattr__(name: str) -> object:
        import importlib

        public = importlib.import_module("evenhand.public")
        globals().update({each: getattr(public, each) for each in [*public.__all__, "__all__"]})
        if name not in globals():
            raise AttributeError(f"module 'evenhand' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*__getattr__("__all__"), *globals()})
