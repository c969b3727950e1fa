# shellcheck shell=bash
# Each step sources this file, from the root of the tree.
set -Eeuo pipefail
trap 'echo "${BASH_SOURCE[0]}:$LINENO: failed: $BASH_COMMAND" >&2' ERR

top=$PWD
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$top/target}
export PATH=$top/build/venv/bin:$PATH
# Each crate is built once, so incremental state and debug information would only cost time.
export CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=0
export PYTHONDONTWRITEBYTECODE=1
export TERMZIP_TEST_SKIPS_NOTHING=1

# Clients are built here, where they cannot lean on the checkout.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# same EXPECTED ACTUAL
same() {
    diff -u --label expected --label actual <(echo "$1") <(echo "$2")
}

# A copy of the tree builds under the same file names as the tree, so it gets a target folder of
# its own. That starts with the tree's compiled dependencies for the profile $1.
borrow_dependencies() {
    mkdir -p "$scratch/target"
    if [ -d "$CARGO_TARGET_DIR/$1" ]; then
        tar -C "$CARGO_TARGET_DIR" -c --format=posix --exclude=incremental \
            --exclude='*termzip*' "$1" | tar -C "$scratch/target" -x
    fi
    export CARGO_TARGET_DIR=$scratch/target
}

# Checks that a file has the licences of termzip and of each crate that it links.
check_licences() {
    local name version
    while read -r name version _; do
        grep -qE "^$name( ${version#v})?: " "$1"
    done < <(cargo tree --locked --edges normal,no-proc-macro --prefix none)
    # Words of the MIT, BSD, zlib and Unicode licences.
    for words in 'Permission is hereby granted' 'Redistributions in binary form' \
        'must not be misrepresented' 'UNICODE LICENSE'; do
        grep -qF "$words" "$1"
    done
}

# Checks that a `termzip` command works.
try_command() {
    same $'yes\nno' "$(echo 'unify s^99(X) = s(Y). unify X = f(X).' | "$1" solve --brief -)"
}
