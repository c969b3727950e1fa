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
