name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    runs-on: ubuntu-latest
    # Debian 12 has the Coq and OCaml that the proofs are written for, and Chromium as a package.
    container: rust:1.95-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
          # tests/install installs from this clone's URL, and Cargo cannot fetch from a shallow one.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      # The container's user does not own the checkout.
      - run: git config --global --add safe.directory '*'
      - run: .ci/run
