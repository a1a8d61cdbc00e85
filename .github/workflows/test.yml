name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.os }}, Node ${{ matrix.node }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        node: [20, 24]
    defaults:
      run:
        # On Windows this is Git's bash, which puts bzip2 and openssl on PATH.
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - uses: rhysd/action-setup-vim@v1
        with:
          neovim: true
          version: stable
      - name: Install Rust with its docs
        # The tests read std's pages and books, so a new release of Rust can change what they expect.
        run: |
          rustup toolchain install 1.95.0 --profile default --no-self-update
          rustup default 1.95.0
      - name: Install tmux and bzip2
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y tmux bzip2
      - name: Install tmux
        if: runner.os == 'macOS'
        run: brew install tmux
      - run: npm test
