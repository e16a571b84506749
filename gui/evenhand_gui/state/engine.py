"""The app's only way to plugin code, none of which is ever imported into the window's process."""

from PySide6.QtCore import QObject, Signal

from evenhand.errors import EvenhandError
from evenhand.explaining import Catalogue, catalogue
from evenhand.wording import without_flags
from evenhand_gui.state.lanes import Lane


class Engine(QObject):
    """Separate lanes keep a long search or a stuck checker from delaying anything else."""

    catalogue_changed = Signal()
    trouble = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.catalogue = Catalogue()
        self._known_failures: dict[str, str] = {}
        self._lanes = [Lane(self._known_failures, self) for _ in range(4)]
        self.quick, self.search, self.slow, self.files = self._lanes

    @property
    def is_idle(self) -> bool:
        return all(lane.is_idle for lane in self._lanes)

    def start(self) -> None:
        self.quick.submit(catalogue, done=self._loaded, failed=self.complain)

    def reload(self) -> None:
        self._known_failures.clear()
        for lane in self._lanes:
            lane.restart()
        self.start()

    def _loaded(self, loaded: Catalogue) -> None:
        self.catalogue = loaded
        # Warm, so that the first Divide does not wait for a process to start.
        self.search.submit(int, done=lambda _: None, failed=lambda _: None)
        self.catalogue_changed.emit()

    def complain(self, error: EvenhandError) -> None:
        self.trouble.emit(without_flags(str(error)))

    def close(self) -> None:
        for lane in self._lanes:
            lane.close()
