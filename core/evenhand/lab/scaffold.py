"""Writing a small, working plugin package to start from."""

import re
from collections.abc import Collection
from pathlib import Path

from evenhand.errors import InputError
from evenhand.explaining import render
from evenhand.files import write_atomically

_OUR_PACKAGES = ("evenhand_plugins", "evenhand_gui", "evenhand_resources")


def write_plugin(folder: Path, taken: Collection[str]) -> tuple[str, str]:
    """Write the package, and return its algorithm's name and its module's."""
    name = re.sub(r"[^A-Za-z0-9_]+", "-", folder.resolve().name).strip("-_")
    module = "evenhand_" + name.lower().replace("-", "_").removeprefix("evenhand_")
    if not name:
        raise InputError("Name the folder with letters and digits, such as my-rule.")
    if name in taken or module in _OUR_PACKAGES:
        raise InputError(f"The name {name} is taken. Choose another name for the folder.")
    contents = {
        "pyproject.toml": "pyproject.toml",
        "README.md": "README.md",
        f"{module}.py": "module.py",
        f"test_{module}.py": "tests.py",
    }
    try:
        if folder.exists() and any(not path.name.startswith(".") for path in folder.iterdir()):
            raise InputError(f"{folder} is not empty, so nothing was written.")
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    for file, template in contents.items():
        write_atomically(
            folder / file, render(f"plugin/{template}.jinja", name=name, module=module).encode()
        )
    return name, module
