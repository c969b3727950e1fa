#!/usr/bin/env bash
# The ABI guard, and the tests that it catches what it should.
source .ci/common.sh

make abi-check
pytest --quiet packaging/abi
