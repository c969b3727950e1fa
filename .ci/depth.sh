#!/usr/bin/env bash
# Every operation at the full depth, which `make test` cuts short.
source .ci/common.sh

TERMZIP_DEPTH=1000000 cargo test --test model deep
