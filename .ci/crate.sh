#!/usr/bin/env bash
# The crate: packaged, installed as a command, and used as a git dependency.
source .ci/common.sh

borrow_dependencies debug
# These builds are only to show that nothing is missing, so the crate itself is not optimised.
quickly=(--config profile.dev.package.termzip.opt-level=0)

# Installing from the archive builds it, which is all that cargo's own verification does.
cargo package --locked --allow-dirty --no-verify
tar -C "$scratch" -xf "$CARGO_TARGET_DIR"/package/termzip-*.crate
cargo install "${quickly[@]}" --locked --debug --path "$scratch"/termzip-* --root "$scratch/root"
try_command "$scratch/root/bin/termzip"

client=$scratch/client
mkdir -p "$client/src"
cp .ci/clients/main.rs "$client/src/"
echo 'pub use termzip::Grammar;' >"$client/src/lib.rs"
# The same versions and profile as the tree's, so that its compiled dependencies serve.
cp Cargo.lock "$client/"
cat >"$client/Cargo.toml" <<END
[package]
name = "client"
edition = "2024"

[lib]
crate-type = ["cdylib", "rlib"]

[dependencies]
termzip = { git = "file://$top", rev = "$(git rev-parse HEAD)", default-features = false }

$(sed -n '/^\[profile.dev\]/,/^$/p' Cargo.toml)
END
cd "$client"
same "1000000000000000000000000000000" "$(cargo run "${quickly[@]}")"
cargo build "${quickly[@]}"
exported=$(nm -D --defined-only "$CARGO_TARGET_DIR/debug/libclient.so")
same "" "$(grep termzip_ <<<"$exported" || true)"
same "" "$(cargo tree --edges normal --prefix none | grep -E '^(clap|quick-xml) ' || true)"
