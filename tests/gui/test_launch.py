import os
import subprocess
import sys

import pytest

from evenhand_gui import launch, preflight

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")


@pytest.mark.parametrize("display", [{}, {"DISPLAY": "/no/such/socket:0"}])
def test_with_no_display_the_division_is_printed(display):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    command = [sys.executable, "-c", "from evenhand_gui.launch import main; main()"]
    printed = subprocess.check_output(
        [*command, "--example", "estate"], env=environment | display, text=True
    )
    assert "Cottage" in printed and "Nobody envies anyone" in printed


def test_missing_libraries_give_the_install_line(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(sys, "argv", ["evenhand-gui"])
    monkeypatch.setattr(preflight, "has_display", lambda: True)
    monkeypatch.setattr(preflight, "X_LIBRARIES", {"libabsent.so.0": "libabsent0"})
    with pytest.raises(SystemExit, match="sudo apt-get install libabsent0"):
        launch.main()
