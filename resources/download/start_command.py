"""The download's `evenhand` program, which is also what its workers run."""

import sys

if sys.argv[1:] == ["--worker"]:
    from evenhand.engine.isolation.child import main
else:
    from evenhand.cli import main

main()
