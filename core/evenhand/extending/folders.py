"""Where Evenhand keeps a user's plugins, settings and recovery files."""

import os
from pathlib import Path

import platformdirs

HOME_VARIABLE = "EVENHAND_HOME"


def user_folder() -> Path:
    if home := os.environ.get(HOME_VARIABLE):
        return Path(home).expanduser().resolve()
    return platformdirs.user_data_path("evenhand", appauthor=False)


def plugin_folder() -> Path:
    return user_folder() / "plugins"
