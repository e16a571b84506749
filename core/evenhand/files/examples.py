"""The bundled examples."""

import json
import re
from importlib.resources import files

import attrs

from evenhand.errors import InputError
from evenhand.files.document import SUFFIX, read_document
from evenhand.files.families import Recipe
from evenhand.model import Instance
from evenhand.wording import quoted

_FOLDER = files("evenhand_resources") / "examples"


@attrs.frozen
class ExampleInfo:
    name: str
    title: str
    summary: str
    everyday: bool


def list_examples() -> list[ExampleInfo]:
    return [ExampleInfo(**entry) for entry in json.loads((_FOLDER / "index.json").read_bytes())]


def example(name: str) -> Instance:
    """A bundled instance, such as "estate". All of them are invented.

    The name of a random instance in an experiment's rows gives that instance.
    """
    if recipe := Recipe.named(str(name)):
        return recipe.make()
    if re.match(r"(goods|chores)-table", str(name)):
        raise InputError("A sample of a table is not in its name. Use instances(...)[name].")
    names = [info.name for info in list_examples()]
    if name not in names:
        raise InputError(f"There is no example named {quoted(name)}. Try {', '.join(names)}.")
    return read_document((_FOLDER / f"{name}{SUFFIX}").read_bytes()).instance
