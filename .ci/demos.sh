# shellcheck shell=bash
# Builds the C and C++ demos against an installed termzip, for the steps that install one.
source .ci/common.sh

make all build/examples/demo build/examples/demo-cpp
expected_c=$(build/examples/demo)
expected_cpp=$(build/examples/demo-cpp)
cp examples/demo.c examples/demo.cpp .ci/clients/CMakeLists.txt "$scratch"

# demos_by_pkg_config [--static]
demos_by_pkg_config() {
    local flags needed
    # Without -r, read takes the backslashes that pkg-config puts before spaces.
    # shellcheck disable=SC2162
    read -a flags <<<"$(pkg-config "$@" --cflags --libs termzip) ${1:+-static}"
    cc -std=c99 "$scratch/demo.c" -o "$scratch/demo" "${flags[@]}"
    c++ -std=c++17 "$scratch/demo.cpp" -o "$scratch/demo-cpp" "${flags[@]}"
    same "$expected_c" "$("$scratch/demo")"
    same "$expected_cpp" "$("$scratch/demo-cpp")"
    needed=$(objdump -p "$scratch/demo" | grep -o 'libtermzip.*' || echo --static)
    same "${1:-libtermzip.so.0}" "$needed"
}

# Checks that the static library $1, with its headers in $2, shows only termzip_*: to a program
# that links another Rust library too, and in a plugin.
check_sealed() {
    local functions libraries=(-lpthread -lrt -lm -ldl)
    defined() { nm --extern-only --defined-only "$@" | awk 'NF == 3 { print $3 }' | sort; }
    functions=$(defined -D build/lib/libtermzip.so.0)
    same "$functions" "$(defined "$1")"
    cc -shared -o "$scratch/plugin.so" -Wl,--whole-archive "$1" -Wl,--no-whole-archive
    same "$functions" "$(defined -D "$scratch/plugin.so")"

    # Sealing must keep the code that runs at loading.
    cc -I"$2" c_tests/forks.c "$1" "${libraries[@]}" -o "$scratch/forks"
    "$scratch/forks"

    # With -C lto it brings a standard library of its own, as that of another compiler would.
    rustc --edition 2024 --crate-type staticlib -C lto -o "$scratch/other.a" .ci/clients/other.rs
    for archives in "$1:$scratch/other.a" "$scratch/other.a:$1"; do
        cc -I"$2" .ci/clients/beside_rust.c "${archives%:*}" "${archives#*:}" "${libraries[@]}" \
            -o "$scratch/beside_rust"
        "$scratch/beside_rust"
    done
}

# demos_by_cmake [OPTION...]
demos_by_cmake() {
    local build=$scratch/cmake
    rm -rf "$build"
    cmake -S "$scratch" -B "$build" --log-level=WARNING "$@"
    cmake --build "$build" --parallel 2
    same "$expected_c" "$("$build/demo")"
    same "$expected_c" "$("$build/demo-static")"
    same "$expected_cpp" "$("$build/demo-cpp")"
}
