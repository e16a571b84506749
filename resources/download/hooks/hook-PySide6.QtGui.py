"""Only the Qt plugins that the app uses. The rest would bring in GTK, Qt Quick and networking."""

import re

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

_USED = re.compile(
    r"q(xcb|wayland[\w-]*|offscreen|windows|cocoa|svg|svgicon|xdgdesktopportal)\."
    r"|(compose|ibus)platform|xdg-shell|bradient"
)

hiddenimports, offered, _translations = add_qt6_dependencies(__file__)
binaries = [(source, folder) for source, folder in offered if _USED.search(source)]
