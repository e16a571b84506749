"""Loading a large CSV table."""

import csv
import tempfile
from pathlib import Path

import numpy as np

import evenhand
from common import made_up_weights, medians, random_values, report


def refuse(path):
    try:
        evenhand.load(path)
    except evenhand.InputError:
        return
    raise AssertionError(f"{path} was not refused")


def run(options):
    cents = np.random.default_rng(0).integers(0, 100_001, (100, 10_000)) / 100
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for name, values in (
            ("whole numbers", random_values(100, 10_000)),
            ("two decimals", cents),
        ):
            evenhand.save(evenhand.goods(values, made_up_weights(100)), path)
            loading, splitting = medians(
                [
                    lambda: evenhand.load(path),
                    lambda: list(csv.reader(path.read_text().splitlines())),
                ],
                5,
            )
            figure = f"{loading:.2f} s, {loading / splitting:.0f}× csv.reader"
            report(f"a 100 × 10,000 CSV of {name}", figure, "< 2 s", loading < 2)
        names, ones = ",".join(f"i{item}" for item in range(1_100_000)), ",1" * 1_100_000
        path.write_text(f"Person,{names}\nAnn{ones}\nBo{ones}\n")
        refusing, splitting = medians(
            [lambda: refuse(path), lambda: list(csv.reader(path.read_text().splitlines()))], 3
        )
        figure = f"{refusing:.2f} s, {refusing / splitting:.0f}× csv.reader"
        report("refusing a CSV of 1,100,000 columns", figure, "< 2 s", refusing < 2)
