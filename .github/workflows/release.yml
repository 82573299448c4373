# Builds the binary and the VS Code package for each platform, and attaches them to a draft release of the tag.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-22.04, rust: x86_64-unknown-linux-gnu, vscode: linux-x64 }
          - { os: ubuntu-22.04-arm, rust: aarch64-unknown-linux-gnu, vscode: linux-arm64 }
          - { os: macos-latest, rust: aarch64-apple-darwin, vscode: darwin-arm64 }
          - { os: macos-latest, rust: x86_64-apple-darwin, vscode: darwin-x64, cross: true }
          - { os: windows-latest, rust: x86_64-pc-windows-msvc, vscode: win32-x64, suffix: .exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      SERVER: target/${{ matrix.rust }}/release/rant-lsp${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Build the server
        run: |
          rustup toolchain install stable --profile minimal --target ${{ matrix.rust }} --no-self-update
          cargo +stable build --release --locked --bin rant-lsp --target ${{ matrix.rust }}
      - name: Check and run the samples
        if: ${{ !matrix.cross }}
        run: '"$SERVER" check --strict --run 20 tests/samples'
      - name: Package
        run: |
          mkdir -p dist pack
          cp "$SERVER" README.md LICENSE-* pack/
          tar -czf dist/rant-lsp-${{ matrix.rust }}.tar.gz -C pack .
          npm --prefix editors/vscode run package -- --server "$SERVER" --target ${{ matrix.vscode }} \
            --out dist/rant-lsp-${{ matrix.vscode }}.vsix
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.rust }}
          path: dist/

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          (cd dist && sha256sum -- * > SHA256SUMS)
          gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag --repo "$GITHUB_REPOSITORY"
