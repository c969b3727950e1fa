#!/usr/bin/env bash
# All code compiles with the oldest Rust that Cargo.toml names.
source .ci/common.sh

version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
toolchain=$top/build/rust-$version
if rustup toolchain list 2>/dev/null | grep -q "^$version"; then
    installed=$(rustup toolchain list | grep -o "^${version}[^ ]*" | head -n 1)
    toolchain=$(rustup run "$installed" rustc --print sysroot)
elif [ ! -x "$toolchain/bin/rustc" ]; then
    if ! command -v micromamba >/dev/null; then
        echo "This check needs Rust $version from rustup, or micromamba to install it." >&2
        exit 1
    fi
    micromamba create --quiet --yes --prefix "$toolchain" --override-channels \
        --channel conda-forge "rust=$version"
fi

export PATH=$toolchain/bin:$PATH
[[ $(rustc --version) == "rustc $version."* ]]
cargo check --locked --all-targets --target-dir "$CARGO_TARGET_DIR/rust-$version"
