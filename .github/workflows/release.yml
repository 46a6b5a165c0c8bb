# Builds the executable and the VS Code extension for each platform. A tag also drafts a release with them.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, rust: x86_64-unknown-linux-gnu, vscode: linux-x64 }
          - { os: ubuntu-24.04-arm, rust: aarch64-unknown-linux-gnu, vscode: linux-arm64 }
          - { os: macos-15-intel, rust: x86_64-apple-darwin, vscode: darwin-x64 }
          - { os: macos-15, rust: aarch64-apple-darwin, vscode: darwin-arm64 }
          - { os: windows-2025, rust: x86_64-pc-windows-msvc, vscode: win32-x64, suffix: .exe }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.rust }}
      PLATFORM: ${{ matrix.vscode }}
      EXECUTABLE: target/${{ matrix.rust }}/release/fes${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Install Rust
        run: rustup toolchain install stable --profile minimal --target "$TARGET" --no-self-update
      # Otherwise it would need the runner's glibc, which is newer than the 2.28 that VS Code asks for.
      - name: Link statically
        if: runner.os == 'Linux'
        run: echo 'RUSTFLAGS=-C target-feature=+crt-static' >>"$GITHUB_ENV"
      - name: Build the executable
        run: cargo +stable build --release --locked --package fes --target "$TARGET"
      - name: Try it
        run: test "$("$EXECUTABLE" solve examples/buffer.pbes)" = true
      - name: Check that it needs no library
        if: runner.os == 'Linux'
        run: test "$(readelf --dynamic "$EXECUTABLE" | grep -c NEEDED)" = 0
      - name: Pack the executable
        run: |
          mkdir -p dist "fes-$TARGET"
          cp "$EXECUTABLE" LICENSE "fes-$TARGET"
          tar -czf "dist/fes-$TARGET.tar.gz" "fes-$TARGET"
      - name: Pack the extension
        run: |
          npm ci --prefix editors/vscode --ignore-scripts
          node editors/vscode/package.mjs --server "$EXECUTABLE" --target "$PLATFORM" --out "dist/fes-$PLATFORM.vsix"
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.rust }}
          path: dist/*

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag --generate-notes
