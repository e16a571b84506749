"""The download's size, and how soon it paints. It needs Xvfb, and `make app` first."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from app import report_ms
from common import report

DIST = Path(__file__).resolve().parents[1] / "dist"


def first_paint(program, screen, environment):
    """Until the screen's memory holds the blue of the Divide button."""
    blue = bytes.fromhex("b8641c00") * 20, bytes.fromhex("b8641cff") * 20
    while any(run in screen.read_bytes() for run in blue):
        time.sleep(0.05)
    started = time.perf_counter()
    with subprocess.Popen([program, "--example", "inheritance"], env=environment) as window:
        while window.poll() is None and not any(map(screen.read_bytes().__contains__, blue)):
            time.sleep(0.02)
        assert window.poll() is None
        window.kill()
        return time.perf_counter() - started


def run(options):
    if not (archives := sorted(DIST.glob("evenhand-*-linux-*"), key=os.path.getmtime)):
        report("the download", "not built")
        return
    size = archives[-1].stat().st_size / 1e6
    report("the archive", f"{size:.0f} MB", "< 150 MB", size < 150)
    programs = DIST / "evenhand" / "evenhand-gui", Path(sys.executable).with_name("evenhand-gui")
    with tempfile.TemporaryDirectory() as folder:
        command = [
            "Xvfb",
            "-displayfd",
            "1",
            "-screen",
            "0",
            "1366x768x24",
            "-noreset",
            "-fbdir",
            folder,
        ]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            environment = {
                "DISPLAY": f":{server.stdout.readline().strip()}",
                "HOME": folder,
                "LANG": "C.UTF-8",
            }
            screen = Path(folder, "Xvfb_screen0")
            try:
                rounds = [[first_paint(p, screen, environment) for p in programs] for _ in range(8)]
            finally:
                server.terminate()
    # The first round fills the font cache.
    for name, times in zip(
        ("the download", "an install"), zip(*rounds[1:], strict=True), strict=True
    ):
        report_ms(f"from launch to the first paint of {name}", times, 1500)
