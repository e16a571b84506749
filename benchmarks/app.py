"""How soon the window shows, and how long it pauses."""

import statistics
import subprocess
import sys
import time

import numpy as np
from PySide6.QtWidgets import QApplication

import evenhand
from common import random_instance, report, seconds
from evenhand_gui.divide.method import Method
from windows import load, open_window, rest, until

FIRST_PAINT = """
import gc, os, sys, time
gc.disable()  # as the launcher does before it imports the window
from evenhand_gui.launch import main
from evenhand_gui.shell.window import Window

def painted(window, event):
    print(time.time(), flush=True)
    os._exit(0)

Window.paintEvent = painted
sys.argv[1:] = ["--example", "estate"]
main()
"""


def report_ms(what, times, target):
    figure = f"{statistics.median(times) * 1000:.0f} ms, worst {max(times) * 1000:.0f}"
    report(what, figure, f"≤ {target} ms", max(times) * 1000 <= target)


def start_up():
    times = []
    for _ in range(5):
        started = time.time()
        times.append(float(subprocess.check_output([sys.executable, "-c", FIRST_PAINT])) - started)
    report_ms("from launch to the first paint", times, 1500)


def what_if(window, instance, method, what, target):
    result, people = window.workspace.result, len(instance.agents)
    load(window, instance)
    window.workspace.set_method(Method(method))
    window.workspace.divide()
    until(lambda: window.project.work.division and result.judge.verdicts)
    rest(1)

    def move(item):
        owner = int(window.project.work.division.allocation.owners[item])
        result.cards.move_requested.emit(item, (owner + 1) % people)
        until(lambda: result.judge.verdicts)
        QApplication.processEvents()

    times = [(seconds(move, item), rest(0.5))[0] for item in range(20)]
    report_ms(f"a what-if move {what}, to painted verdicts", times, target)


def large_table(window):
    load(window, random_instance(100, 10_000))
    view, random = window.workspace.table.view, np.random.default_rng(0)

    def painted(action, *arguments):
        action(*arguments)
        QApplication.processEvents()

    scrolls, edits = [], []
    for person, item in random.integers(1, (100, 10_000), (30, 2)).tolist():
        cell = view.model().index_of(person, item)
        scrolls.append(seconds(painted, view.setCurrentIndex, cell))
        edits += [max(seconds(painted, view.model().setData, cell, "12.5"), rest(0.15))]
    report_ms("a scroll to a far cell at 100 × 10,000", scrolls, 100)
    report_ms("an edit there, and its recovery copy", edits, 100)
    window.workspace.set_method(Method("weighted-picking"))
    pause = max(
        seconds(window.workspace.divide), until(lambda: window.workspace.result.judge.verdicts)
    )
    report("the longest pause in dividing it and showing the result", f"{pause * 1000:.0f} ms")


def run(options):
    with open_window() as window:
        start_up()
        what_if(window, random_instance(20, 200), "weighted-picking", "at 20 × 200", 50)
        estate = evenhand.amend(random_instance(10, 200), money=evenhand.Money(5000, limits=4000))
        what_if(window, estate, "auto", "with money at 10 × 200", 100)
        large_table(window)
