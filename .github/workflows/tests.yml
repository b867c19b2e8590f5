name: tests

on:
  push:
    branches: ["**"]
  pull_request:

permissions:
  contents: read

# A new push makes the run of the previous one pointless.
concurrency:
  group: tests-${{ github.ref }}
  cancel-in-progress: true

env:
  # Each release of clippy brings new warnings, which `make lint` takes as errors.
  RUSTUP_TOOLCHAIN: "1.95.0"

jobs:
  tests:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: pyproject.toml
      - name: Install Rust
        run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
      - name: Run the tests and the linters
        run: .ci/run
