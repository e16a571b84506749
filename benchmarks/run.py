"""Run the benchmarks. docs/performance.md has the method and the current figures."""

import argparse
import importlib
from pathlib import Path

SUITES = (
    "picking",
    "searching",
    "settling",
    "quotas",
    "groups",
    "app",
    "player",
    "reading",
    "experiments",
    "download",
)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"any of {', '.join(SUITES)}; all by default")
    parser.add_argument("--data", type=Path, help="a folder with household.csv and spliddit-*.csv")
    parser.add_argument("--fairpyx", type=Path, help="a Python that has fairpyx installed")
    options = parser.parse_args()
    if unknown := set(options.suites) - set(SUITES):
        parser.error(f"no such suite: {', '.join(unknown)}")
    for suite in options.suites or SUITES:
        print(f"\n== {suite}")
        importlib.import_module(suite).run(options)


if __name__ == "__main__":
    main()
