#!/usr/bin/env bash
# Every operation at the full depth, which `make test` cuts short, on the library as it is released.
source .ci/common.sh

library=build/lib/libtermzip.so.0
make "$library"
cc -std=c99 -O2 -Wall -Wextra -Werror -pedantic -pthread -Iinclude c_tests/deep/*.c "$library" \
    -Wl,-rpath,"$top/build/lib" -o "$scratch/deep"
"$scratch/deep" 1000000
