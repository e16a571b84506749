# The recipe for PyInstaller, on every system. build.py runs it.
import importlib.metadata
import importlib.util
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

HERE, ICON = Path(SPECPATH), str(Path(workpath).parent / "evenhand.png")
UNUSED = [
    *(
        "tkinter",
        "_tkinter",
        "turtle",
        "turtledemo",
        "idlelib",
        "lib2to3",
        "test",
        "ensurepip",
        "venv",
    ),
    *(
        "curses",
        "_curses",
        "_curses_panel",
        "readline",
        "dbm",
        "_dbm",
        "_gdbm",
        "nis",
        "pydoc_data",
    ),
    *("antigravity", "this", "distutils", "setuptools", "pkg_resources", "pip", "PyInstaller"),
    *("matplotlib", "IPython", "PySide6.QtNetwork", "PySide6.QtDBus"),
]
# Every Linux desktop has these, and its own must be used, to match its drivers and its fonts.
# What stays is Python's, and Qt's X11 helpers, which desktops often lack.
CARRIED = (
    "libpython",
    "libffi",
    "libssl",
    "libcrypto",
    "libbz2",
    "liblzma",
    "libsqlite3",
    "libuuid",
)
CARRIED += ("libxcb-", "libxkbcommon")


def analyse(script, hidden, excluded):
    # With no archive inside them, the two programs share one copy of the code.
    found = Analysis(
        [str(HERE / script)],
        hiddenimports=hidden,
        excludes=UNUSED + excluded,
        datas=collect_data_files("evenhand_resources") + copy_metadata("evenhand"),
        hookspath=[str(HERE / "hooks")],
        noarchive=True,
    )
    found.binaries = [
        (name, source, sort)
        for name, source, sort in found.binaries
        if not source.startswith(("/lib", "/usr/lib"))
        or sort == "EXTENSION"
        or name.startswith(CARRIED)
    ]
    # The first two say where it was built, and the app loads none of Qt's translations.
    unwanted = ("direct_url.json", "RECORD", ".qm")
    found.datas = [each for each in found.datas if not each[0].endswith(unwanted)]
    return found


def program(found, name, console):
    icon = None if sys.platform == "linux" else ICON
    return EXE(
        PYZ(found.pure), found.scripts, name=name, console=console, icon=icon, exclude_binaries=True
    )


# A dropped plugin may import any of the standard library, and of the solvers that we use.
standard = [name for name in sys.stdlib_module_names if name not in UNUSED and name[0] != "_"]
hidden = [name for name in standard if importlib.util.find_spec(name)]
hidden += [*collect_submodules("evenhand"), *collect_submodules("evenhand_plugins")]
hidden += ["ortools.sat.python.cp_model", "ortools.linear_solver.pywraplp"]
# Apart, so that a worker never loads Qt.
command = analyse("start_command.py", hidden, ["PySide6", "shiboken6"])
window = analyse("start_window.py", ["evenhand.public"], ["ortools", "pandas"])
folder = COLLECT(
    program(window, "evenhand-gui", console=False),
    program(command, "evenhand", console=True),
    *(window.binaries, window.datas, command.binaries, command.datas),
    name="evenhand",
)
if sys.platform == "darwin":
    document = "app.evenhand.document"
    BUNDLE(
        folder,
        name="Evenhand.app",
        icon=ICON,
        bundle_identifier="app.evenhand",
        version=importlib.metadata.version("evenhand"),
        info_plist={
            "CFBundleExecutable": "evenhand-gui",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Evenhand document",
                    "CFBundleTypeRole": "Editor",
                    "LSItemContentTypes": [document],
                }
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": document,
                    "UTTypeConformsTo": ["public.json"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["evenhand"]},
                }
            ],
        },
    )
