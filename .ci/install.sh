#!/usr/bin/env bash
# `make install` and `make uninstall`, with clients through pkg-config and CMake.
source .ci/demos.sh

files_under() { find "$1" ! -type d; }

CARGO_NET_OFFLINE=true make

echo "--- into a prefix with a space in it, without cargo"
prefix="$scratch/my prefix"
make install PREFIX="$prefix" CARGO=false LDCONFIG=true
try_command "$prefix/bin/termzip"
cmp packaging/termzip.1 "$prefix/share/man/man1/termzip.1"
check_licences "$prefix/share/doc/termzip/LICENSES.txt"
grep -q 'TERMS AND CONDITIONS FOR USE' "$prefix/share/doc/termzip/LICENSES.txt"
check_sealed "$prefix/lib/libtermzip.a" "$prefix/include"
(
    export PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig
    same "$("$prefix/bin/termzip" --version)" "termzip $(pkg-config --modversion termzip)"
    LD_LIBRARY_PATH=$prefix/lib demos_by_pkg_config
    demos_by_pkg_config --static
)
demos_by_cmake -DCMAKE_PREFIX_PATH="$prefix"
make uninstall PREFIX="$prefix" CARGO=false LDCONFIG=true
same "" "$(files_under "$prefix")"

for libdir in lib64 "/opt/termzip/lib/$(cc -print-multiarch)"; do
    echo "--- staged, with LIBDIR=$libdir"
    stage=$scratch/stage
    places=(DESTDIR="$stage" PREFIX=/opt/termzip LIBDIR="$libdir")
    staged_libdir=$stage/opt/termzip/${libdir#/opt/termzip/}
    make install "${places[@]}"
    same "" "$(grep -rlF "$stage" "$stage" || true)"
    PKG_CONFIG_SYSROOT_DIR=$stage PKG_CONFIG_LIBDIR=$staged_libdir/pkgconfig \
        LD_LIBRARY_PATH=$staged_libdir demos_by_pkg_config
    demos_by_cmake -Dtermzip_DIR="$staged_libdir/cmake/termzip"
    make uninstall "${places[@]}"
    same "" "$(files_under "$stage")"
done

echo "--- from where cargo built, whatever its settings are"
# The copy's sources are stand-ins that build at once.
copy=$scratch/copy
mkdir -p "$copy/src"
cp -r Makefile LICENSE-* include packaging "$copy"
cd "$copy"
unset CARGO_TARGET_DIR
cat >Cargo.toml <<END
[package]
name = "termzip"
version = "0.0.0"
edition = "2024"
[lib]
crate-type = ["cdylib", "staticlib"]
END
: >packaging/licences.sh
echo 'fn main() {}' >build.rs
echo '#[unsafe(no_mangle)] pub extern "C" fn termzip_version() {}' >src/lib.rs
check_installed() {
    make install PREFIX="$scratch/root" LDCONFIG=true "${@:2}" >/dev/null
    same "$1" "$("$scratch/root/bin/termzip")"
}
echo 'fn main() { print!("old") }' >src/main.rs
make
echo 'fn main() { print!("new") }' >src/main.rs
CARGO_BUILD_TARGET=$(rustc -vV | sed -n 's/^host: //p') make
# As under sudo, which has neither cargo nor the variable.
check_installed new CARGO=false
check_installed new CARGO_TARGET_DIR="$scratch/other target"
cmp "$scratch/other target/release/termzip" "$scratch/root/bin/termzip"
