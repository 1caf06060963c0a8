name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  everything:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: .ci/run
  # The job above runs the tests that fetch packages or drive a browser, so these leave them out.
  laptops:
    runs-on: ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest, macos-15-intel]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: python run.py --locked --extra dev pytest --ignore tests/browser --ignore tests/platforms
      - name: The README's commands, which differ on Windows
        if: runner.os == 'Windows'
        run: python run.py --extra dev pytest tests/platforms/test_readme.py
