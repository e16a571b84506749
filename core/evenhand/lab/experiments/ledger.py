"""An experiment's rows so far, kept in a CSV file from which a rerun goes on."""

import csv
import io
import threading
from collections.abc import Iterable, Sequence
from pathlib import Path

from evenhand.errors import InputError
from evenhand.files import write_atomically
from evenhand.lab.experiments.design import FAILED, NOTION_FAILED, Row

# An instance's title, and an algorithm's label.
Key = tuple[str, str]


def csv_text(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


class Ledger:
    """`plan` has the setup that each row must have, in the rows' order."""

    def __init__(self, columns: list[str], plan: dict[Key, str], path: Path | None) -> None:
        self.columns, self._plan, self._path = columns, plan, path
        self._algorithm, self._lock = columns.index("algorithm"), threading.Lock()
        self._rows: dict[Key, Row] = {}
        self.outdated = 0
        if path is not None and path.exists():
            self._resume(path)
        self.resumed = len(self._rows)
        self.settle()

    def __len__(self) -> int:
        return len(self._rows)

    def __contains__(self, key: Key) -> bool:
        return key in self._rows

    @property
    def rows(self) -> list[Row]:
        return [self._rows[key] for key in self._plan if key in self._rows]

    def _resume(self, path: Path) -> None:
        other = "Choose another file, or delete that one."
        try:
            data = path.read_bytes()
            # A run that was killed may have written half a row.
            whole = data[: data.rfind(b"\n") + 1] or data
            header, *rows = list(csv.reader(io.StringIO(whole.decode("utf-8-sig")))) or [
                self.columns
            ]
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}.") from None
        except (UnicodeError, csv.Error):
            header = []
        if header != self.columns:
            raise InputError(f"{path} exists, with other columns than this experiment's. {other}")
        for number, row in enumerate(rows, 2):
            if not row:
                continue
            if len(row) != len(header) or (key := (row[0], row[self._algorithm])) not in self._plan:
                raise InputError(f"Row {number} of {path} is no part of this experiment. {other}")
            if row[-1] != self._plan[key]:
                self.outdated += 1
            # The cause of a failure may have been mended outside the plugin.
            elif row[self._algorithm + 1] not in (FAILED, NOTION_FAILED):
                self._rows[key] = row

    def add(self, rows: Sequence[Row]) -> None:
        with self._lock:
            self._rows |= {(row[0], row[self._algorithm]): row for row in rows}
            if self._path is None or not rows:
                return
            try:
                with self._path.open("ab") as file:
                    file.write(csv_text(rows).encode())
            except OSError as error:
                raise InputError(f"Cannot write {self._path}: {error.strerror}.") from None

    def settle(self) -> None:
        """Put the file in the plan's order, whatever order the rows came in."""
        if self._path is not None:
            write_atomically(self._path, csv_text([self.columns, *self.rows]).encode())
