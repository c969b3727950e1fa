#!/usr/bin/env bash
# Formatters, linters and type checkers on all code, with warnings denied.
source .ci/common.sh

tracked() { git ls-files --cached --others --exclude-standard -- "$@"; }

for manifest in $(tracked '*Cargo.toml'); do
    cargo fmt --manifest-path "$manifest" --check
    cargo clippy --manifest-path "$manifest" --all-targets -- -D warnings
done
cargo clippy --locked --no-default-features --all-targets -- -D warnings
RUSTDOCFLAGS='-D warnings' cargo doc --no-deps
rustfmt --edition 2024 --check .ci/clients/*.rs

ruff check
ruff format --check
# One run a folder, since scripts of different folders may share a name.
mypy -p termzip
for folder in $(tracked '*.py' ':!bindings' ':!*/test_*.py' | xargs dirname | sort -u); do
    mypy "$folder"/*.py
done

tracked '*.sh' .ci/run | xargs shellcheck --external-sources
