name: ci
on: [push, pull_request]
permissions:
  contents: read
jobs:
  debian:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      # With git present, the checkout has the history that the cost gate and the trend read.
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: .ci/run
      - run: ci/reproduce
        if: ${{ !cancelled() }}
      - run: ci/benchmark
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: report-and-costs
          path: |
            out/report.html
            out/cost.html
