# GitHub disables a scheduled workflow in forks, and after 60 idle days, so this one stands alone.
name: weekly
on:
  schedule:
    - cron: "17 3 * * 1"
  workflow_dispatch:
permissions:
  contents: read
env:
  CMAKE_CXX_COMPILER_LAUNCHER: ccache
  CCACHE_DIR: /tmp/ccache
  CCACHE_MAXSIZE: 500M

# The container gets git before the checkout, which would otherwise be an archive with no history.
jobs:
  thorough:
    strategy:
      fail-fast: false
      matrix:
        checks: [asan tsan, debug clang plain latex, newest, aarch64 fuzz, faults, debian debian13, pip container]
    runs-on: ubuntu-latest
    container:
      image: debian:12
      options: --privileged # the minimal roots mount /proc
    timeout-minutes: 180
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates ccache bzip2
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ./.github/actions/prepare
        with:
          cache: ${{ matrix.checks }}
      - if: matrix.checks == 'newest'
        uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
      # The sanitisers of g++ 12 crash where addresses have more random bits.
      - run: echo 28 >/proc/sys/vm/mmap_rnd_bits
      - run: ci/thorough ${{ matrix.checks }}
