name: ci
on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
permissions:
  contents: read
concurrency:
  group: ci-${{ github.event.pull_request.number || github.run_id }}
  cancel-in-progress: true
env:
  CMAKE_CXX_COMPILER_LAUNCHER: ccache
  CCACHE_DIR: /tmp/ccache
  CCACHE_MAXSIZE: 500M

# Each container gets git before the checkout, which would otherwise be an archive with no history.
jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        debian: [12, 13]
    runs-on: ubuntu-latest
    container: debian:${{ matrix.debian }}
    timeout-minutes: 30
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates ccache bzip2
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ./.github/actions/prepare
        with:
          cache: test-${{ matrix.debian }}
      - run: ci/test --output-junit junit.xml
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: junit-debian-${{ matrix.debian }}
          path: build/junit.xml
          overwrite: true

  lint:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates ccache bzip2
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ./.github/actions/prepare
        with:
          cache: lint
      - uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
      - run: ci/lint

  package:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates ccache bzip2
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ./.github/actions/prepare
        with:
          cache: package
      - run: ci/check-package

  cost:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    outputs:
      tracked: ${{ steps.track.outcome }}
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates ccache
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: ./.github/actions/prepare
        with:
          cache: cost
      - run: ci/cost-gate
      # A commit that trips the gate is the one that the history must not lack.
      - id: track
        if: ${{ !cancelled() }}
        run: ci/history pull && ci/track
      - if: ${{ !cancelled() }}
        run: ci/reproduce && ci/site
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: costs
          path: |
            out/history.jsonl
            out/site/
          overwrite: true

  history:
    needs: cost
    if: >-
      !cancelled() && github.ref == 'refs/heads/main' && needs.cost.outputs.tracked == 'success'
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: costs
          path: out
      - run: ci/history push

  # Until Pages is set to deploy from a workflow, as in a new fork, the site is only an artifact.
  site:
    needs: [test, cost]
    if: github.ref == 'refs/heads/main'
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      pages: read
    outputs:
      artifact: ${{ steps.ask.outputs.artifact }}
    steps:
      # A deployment fails if two artifacts have its name, so each attempt has a name of its own.
      - id: ask
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          if [ "$(gh api "repos/$GITHUB_REPOSITORY/pages" --jq .build_type)" = workflow ]; then
            echo "artifact=pages-$GITHUB_RUN_ATTEMPT" >>"$GITHUB_OUTPUT"
          else
            echo "::notice::To publish the site, set Settings > Pages > Source to GitHub Actions."
          fi
      - uses: actions/download-artifact@v8
        if: steps.ask.outputs.artifact
        with:
          name: costs
      - uses: actions/upload-pages-artifact@v5
        if: steps.ask.outputs.artifact
        with:
          name: ${{ steps.ask.outputs.artifact }}
          path: site

  pages:
    needs: site
    if: needs.site.outputs.artifact
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: read
      pages: write
      id-token: write
    concurrency: pages
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      # Runs may finish in any order, so only that of the newest commit deploys.
      - id: newest
        env:
          GH_TOKEN: ${{ github.token }}
        run: echo "commit=$(gh api "repos/$GITHUB_REPOSITORY/commits/main" --jq .sha)" >>"$GITHUB_OUTPUT"
      - id: deploy
        if: steps.newest.outputs.commit == github.sha
        uses: actions/deploy-pages@v5
        with:
          artifact_name: ${{ needs.site.outputs.artifact }}
