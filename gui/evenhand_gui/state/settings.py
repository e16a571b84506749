"""What is remembered between runs."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from evenhand.extending import user_folder

_MOST_RECENT = 6


class Settings:
    def __init__(self) -> None:
        self._store = QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat)

    @property
    def recent(self) -> list[Path]:
        stored = self._store.value("recent") or []
        return [Path(name) for name in (stored if isinstance(stored, list) else [str(stored)])]

    def remember(self, path: Path) -> None:
        paths = dict.fromkeys([path.resolve(), *self.recent])
        self._store.setValue("recent", list(map(str, paths))[:_MOST_RECENT])

    @property
    def folder(self) -> Path:
        return self.recent[0].parent if self.recent else Path.home()

    @property
    def theme(self) -> str:
        return str(self._store.value("theme", "system"))

    @theme.setter
    def theme(self, name: str) -> None:
        self._store.setValue("theme", name)

    @property
    def geometry(self) -> QByteArray:
        stored = self._store.value("geometry")
        return stored if isinstance(stored, QByteArray) else QByteArray()

    @geometry.setter
    def geometry(self, geometry: QByteArray) -> None:
        self._store.setValue("geometry", geometry)
        self._store.sync()
