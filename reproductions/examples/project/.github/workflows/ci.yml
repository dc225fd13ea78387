# Set the repository's variable SHORTPULSE_URL to where shortpulse is cloned from.
name: ci
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read

jobs:
  paper:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # the cost gate builds earlier commits
      - name: Install shortpulse
        env:
          URL: ${{ vars.SHORTPULSE_URL }}
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          git clone "${URL:?set the variable SHORTPULSE_URL}" /tmp/shortpulse
          /tmp/shortpulse/ci/setup costs
          /tmp/shortpulse/ci/build shortpulse
          cmake --install /tmp/shortpulse/build
      - run: cmake -B build && cmake --build build --parallel
      - run: ctest --test-dir build -j2 --output-on-failure --output-junit junit.xml
      - if: ${{ !cancelled() }}
        run: build/mine_ci/history pull && build/mine_ci/track
      - if: ${{ !cancelled() }}
        run: cmake --build build --target mine_report
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: results
          path: |
            build/junit.xml
            build/report/
            out/
          overwrite: true

  # Only this job may write, and it runs only for main.
  history:
    needs: paper
    if: ${{ !cancelled() && github.ref == 'refs/heads/main' }}
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: results
      - env:
          URL: ${{ vars.SHORTPULSE_URL }}
        run: |
          git clone --depth 1 "$URL" /tmp/shortpulse
          SHORTPULSE_COSTS_OF=mine /tmp/shortpulse/ci/history push
