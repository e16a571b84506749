"""Finding out whether a window can open, before Qt aborts the process to say that it cannot."""

import ctypes
import os
import sys

# Each library that Qt's X11 support loads, and its package on Debian and Ubuntu.
LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libX11.so.6": "libx11-6",
}
X_LIBRARIES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


def _platform() -> str:
    chosen = os.environ.get("QT_QPA_PLATFORM", "")
    return chosen or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")


def has_display() -> bool:
    if sys.platform != "linux" or _platform() != "xcb":
        return True
    if not os.environ.get("DISPLAY"):
        return False
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        # Reported with the other missing libraries.
        return True
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    reachable = not xcb.xcb_connection_has_error(connection)
    xcb.xcb_disconnect(connection)
    return reachable


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing_packages() -> list[str]:
    if sys.platform != "linux":
        return []
    needed = LIBRARIES | (X_LIBRARIES if _platform() == "xcb" else {})
    return [package for library, package in needed.items() if not _loads(library)]


def install_advice(packages: list[str]) -> str:
    return (
        "The window needs system libraries that are missing. On Debian or Ubuntu, run:\n\n"
        f"    sudo apt-get install {' '.join(packages)}\n\n"
        "On other systems, install the packages of the same libraries."
    )


if __name__ == "__main__":
    if missing := missing_packages():
        sys.exit(install_advice(missing))
