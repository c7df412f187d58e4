name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The package runs on systems as new as the one that built it, so this is Debian 12. In a container
          # it does not depend on which runners GitHub keeps.
          - os: ubuntu-latest
            container: rust:1-bookworm
            build: scripts/system-packages build && packaging/linux/build-deb
          # One bundle for both architectures.
          - os: macos-latest
            build: packaging/macos/build-app
          - os: windows-latest
            build: packaging/windows/build-zip.ps1
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup update stable
        if: ${{ !matrix.container }}
      - run: ${{ matrix.build }}
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.os }}
          path: |
            target/packages/*.deb
            target/packages/*.zip
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: sha256sum -- * > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes -- *
        env:
          GH_TOKEN: ${{ github.token }}
