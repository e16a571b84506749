"""The download's `evenhand-gui` program."""

import os
import sys

from evenhand_gui.launch import main

# A PDF viewer that the app opens must load the system's libraries, and not ours.
for name in ("QT_PLUGIN_PATH", "QML2_IMPORT_PATH", "LD_LIBRARY_PATH"):
    os.environ.pop(name, None)
if sys.platform == "linux" and "LD_LIBRARY_PATH_ORIG" in os.environ:
    os.environ["LD_LIBRARY_PATH"] = os.environ.pop("LD_LIBRARY_PATH_ORIG")

main()
