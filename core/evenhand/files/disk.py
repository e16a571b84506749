"""Reading files within the size limit, and writing them atomically."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from evenhand.errors import InputError
from evenhand.model import MAX_FILE_BYTES, check_file_size


def read_bytes(path: Path) -> bytes:
    try:
        check_file_size(path.stat().st_size)
        with path.open("rb") as file:
            # A pipe or a device has no size to check beforehand.
            data = file.read() if path.is_file() else file.read(MAX_FILE_BYTES + 1)
        check_file_size(len(data))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    return data


def write_atomically(path: Path, data: bytes) -> None:
    """Write a neighbour and swap it in, so that a failure leaves the old file whole."""
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".evenhand-{secrets.token_hex(6)}.tmp"
    try:
        with scratch.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        os.replace(scratch, target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    finally:
        with suppress(OSError):
            scratch.unlink()
