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
