"""Gathering the licences of all that the download carries."""

import ast
import importlib.metadata
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path

# Texts that a package leaves out of its wheel are kept here, in a folder of its name.
_OWN = Path(__file__).resolve().parent / "licences"
_NOTICE = re.compile(r"licen[cs]e|copying|notice|\.spdx$", re.IGNORECASE)
_Found = tuple[str, str, list[Path]]


def _packages(carried: set[Path]) -> Iterator[_Found]:
    for package in importlib.metadata.distributions():
        paths = {file: Path(str(file.locate())).resolve() for file in package.files or ()}
        # Each program starts with PyInstaller's loader.
        if package.name.lower() == "pyinstaller" or not carried.isdisjoint(paths.values()):
            name = package.name.lower()
            is_qt = name.startswith(("pyside", "shiboken"))
            texts = [path for file, path in paths.items() if _is_notice(str(file))]
            stated = (package.metadata.get_all(key) for key in ("License-Expression", "License"))
            terms = next(filter(None, stated), [""])[0]
            yield (
                f"{package.name} {package.version}",
                "LGPL-3.0-only" if is_qt else terms if len(terms) < 80 else "",
                [*texts, *_OWN.glob(f"{'qt' if is_qt else name}/*")],
            )


def _is_notice(name: str) -> bool:
    return (
        bool(_NOTICE.search(name)) and not name.endswith((".py", ".pyc")) and "-tools-" not in name
    )


def _python() -> _Found:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    texts = [path for place in places for path in place.glob("LICENSE*")]
    return f"Python {sysconfig.get_python_version()}", "PSF-2.0", texts[:1]


def _system_libraries(carried: set[Path]) -> Iterator[_Found]:
    libraries = [
        path
        for path in carried
        if str(path).startswith(("/lib", "/usr/lib")) and ".so." in path.name
    ]
    if libraries and not shutil.which("dpkg"):
        sys.exit(
            "The system libraries' licences are found through dpkg, so build on Debian or Ubuntu."
        )
    owners = (subprocess.check_output(["dpkg", "-S", f"*/{p.name}"], text=True) for p in libraries)
    for name in sorted({line.partition(":")[0] for line in owners}):
        yield name, "", [Path("/usr/share/doc", name, "copyright")]


def write_notices(folder: Path, contents: Path) -> None:
    """`contents` is PyInstaller's list of what it collected."""
    (entries,) = ast.literal_eval(contents.read_text(encoding="utf-8"))
    carried = {Path(source).resolve() for _, source, _ in entries}
    # Modules are collected compiled, so they are traced to their sources by name.
    site = Path(sysconfig.get_path("purelib"))
    carried |= {(site / name[:-1]).resolve() for name, _, _ in entries if name.endswith(".pyc")}
    lines = []
    for name, terms, texts in sorted([_python(), *_packages(carried), *_system_libraries(carried)]):
        if not texts:
            sys.exit(f"No licence text was found for {name}.")
        (place := folder / "licences" / name.replace(" ", "-")).mkdir(parents=True)
        for number, text in enumerate(texts):
            is_taken = (place / text.name).exists()
            shutil.copy(text, place / (f"{number}-{text.name}" if is_taken else text.name))
        lines.append(f"{name}: {terms or 'see its folder'}\n")
    preface = (_OWN / "README.txt").read_text(encoding="utf-8")
    (folder / "licences" / "README.txt").write_text(preface + "".join(lines), encoding="utf-8")
