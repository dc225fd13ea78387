name: prepare
description: Trusts the checkout, and restores the compiler's cache.
inputs:
  cache:
    description: Jobs that build the same way share a name.
    required: true
runs:
  using: composite
  steps:
    - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      shell: bash
    - uses: actions/cache@v6
      with:
        path: /tmp/ccache
        key: ccache-${{ inputs.cache }}-${{ github.sha }}
        restore-keys: ccache-${{ inputs.cache }}-
