"""Jumping about in a long trace, and what a trace costs to keep."""

import tracemalloc

import numpy as np
from PySide6.QtWidgets import QApplication

import evenhand
from app import report_ms
from common import random_instance, report, seconds
from windows import load, open_window, until


def bytes_per_step(agents, items):
    instance = random_instance(agents, items, evenhand.chores)
    tracemalloc.start()
    trace = evenhand.solve(instance, "reverse-picking", trace=True).trace
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    return held / len(trace.steps)


def run(options):
    with open_window() as window:
        load(window, random_instance(10, 5000, evenhand.chores), algorithm="reverse-picking")
        player = window.workspace.player.stage.first
        until(lambda: player.result and player.judge.verdicts)

        def jump(count):
            player.transport.slider.setValue(count)
            until(lambda: player.judge.verdicts)
            QApplication.processEvents()

        steps = len(player.trace.steps)
        places = np.random.default_rng(0).integers(steps, size=60).tolist()
        report_ms(
            f"a jump among {steps:,} steps, with verdicts", [seconds(jump, p) for p in places], 50
        )
    bytes_per_step(2, 2)
    small, large = bytes_per_step(10, 500), bytes_per_step(100, 5000)
    figure = f"{small:.0f} B, then {large:.0f} B"
    report("memory per step at 10 × 500, then 100 × 5,000", figure, "level", large < 1.5 * small)
