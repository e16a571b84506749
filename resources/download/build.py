"""Build dist/evenhand/ and its archive. Install only Evenhand and its `app` extra first."""

import importlib.metadata
import platform
import shutil
import sys
import tarfile
from importlib.resources import as_file, files
from pathlib import Path

import PyInstaller.__main__
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from notices import write_notices

HERE = Path(__file__).resolve().parent
DIST, WORK = HERE.parents[1] / "dist", HERE.parents[1] / "build"
_SYSTEMS = {"linux": "linux", "win32": "windows", "darwin": "macos"}
_ICON_PIXELS = 512


def draw_icon(path: Path) -> None:
    image = QImage(_ICON_PIXELS, _ICON_PIXELS, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer((files("evenhand_resources") / "icons" / "evenhand.svg").read_bytes()).render(
            painter
        )
    image.save(str(path))


def furnish(folder: Path) -> None:
    shutil.copy(WORK / "evenhand.png", folder)
    shutil.copy(HERE / "README.txt", folder)
    write_notices(folder, WORK / "evenhand" / "COLLECT-00.toc")
    if sys.platform == "linux":
        with as_file(files("evenhand_resources") / "desktop") as entries:
            shutil.copytree(entries, folder, dirs_exist_ok=True)


def _anonymous(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
    return entry


def pack(folder: Path) -> Path:
    """A zip file would lose the links that the other systems' builds have."""
    system = f"{_SYSTEMS[sys.platform]}-{platform.machine().lower()}"
    stem = DIST / f"evenhand-{importlib.metadata.version('evenhand')}-{system}"
    if sys.platform == "win32":
        return Path(shutil.make_archive(str(stem), "zip", DIST, folder.name))
    with tarfile.open(path := f"{stem}.tar.gz", "w:gz", compresslevel=6) as archive:
        archive.add(folder, folder.name, filter=_anonymous)
    return Path(path)


def main() -> None:
    folder = DIST / "evenhand"
    for old in (WORK, folder, DIST / "Evenhand.app"):
        shutil.rmtree(old, ignore_errors=True)
    WORK.mkdir()
    draw_icon(WORK / "evenhand.png")
    places = ["--distpath", str(DIST), "--workpath", str(WORK)]
    PyInstaller.__main__.run([str(HERE / "evenhand.spec"), *places, "--log-level", "WARN"])
    if sys.platform == "darwin":
        shutil.rmtree(folder)
        folder.mkdir()
        (DIST / "Evenhand.app").rename(folder / "Evenhand.app")
        for name in ("evenhand", "evenhand-gui"):
            (folder / name).symlink_to(f"Evenhand.app/Contents/MacOS/{name}")
    furnish(folder)
    archive = pack(folder)
    print(f"{archive} is {archive.stat().st_size / 1e6:.0f} MB.")


if __name__ == "__main__":
    main()
