#!/usr/bin/env bash
# All tests, then those that run C and C++ programs again under valgrind.
source .ci/common.sh

make test

echo "--- without a C++ compiler, its tests must fail"
CXX=no-such-compiler cargo test --test cpp >"$scratch/log" 2>&1 && exit 1
grep -q 'there is no C++ compiler' "$scratch/log"

native=()
for test in $(git grep -l 'Program::' -- 'tests/*.rs' ':!tests/support' | cut -d/ -f2 | uniq); do
    native+=(--test "${test%.rs}")
done
[ ${#native[@]} -gt 0 ]
# Without fair scheduling, a busy thread starves the one that would interrupt it. Reading what is
# inlined would take a quarter of each short run.
TERMZIP_TEST_WRAPPER="valgrind --quiet --error-exitcode=99 --fair-sched=yes --read-inline-info=no \
    --leak-check=full --errors-for-leak-kinds=definite,indirect,possible" cargo test "${native[@]}"
