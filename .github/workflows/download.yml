name: Download

on:
  workflow_dispatch:
  push:
    tags: ["v*"]
  pull_request:
    paths: ["resources/download/**", "pyproject.toml", ".github/workflows/download.yml"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # A Linux build runs only where the C library is at least as new as its builder's.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install Qt's libraries and a screen
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb libegl1 libgl1 libdbus-1-3 libfontconfig1 libx11-xcb1 libxkbcommon-x11-0 \
            libxcb-{cursor0,icccm4,image0,keysyms1,randr0,render0,render-util0,shape0,shm0,sync1,util1,xfixes0,xkb1}
      - run: python -m pip install ".[app]"
      - run: python resources/download/build.py
      - run: ${{ runner.os == 'Linux' && 'xvfb-run --auto-servernum ' || '' }}python resources/download/smoke.py
      - uses: actions/upload-artifact@v4
        with:
          name: evenhand-${{ runner.os }}
          path: dist/evenhand-*-*.*
          if-no-files-found: error
