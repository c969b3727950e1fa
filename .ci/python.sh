#!/usr/bin/env bash
# The Python package: as the wheel that is published, on the oldest and the newest CPython, and from
# git and the source archive.
source .ci/common.sh

cp examples/demo.py "$scratch"

# conda_python PACKAGE prints the path of a Python from conda-forge.
conda_python() {
    local prefix=$top/build/conda/${1/=/-}
    [ -x "$prefix/bin/python" ] || micromamba create --quiet --yes --prefix "$prefix" \
        --override-channels --channel conda-forge "$1" >&2
    echo "$prefix/bin/python"
}

# install_and_try NAME REQUIREMENT [PYTHON]
install_and_try() {
    "${3:-python3}" -m venv --without-pip "$scratch/$1"
    pip --python "$scratch/$1/bin/python" install --quiet "$2"
    # With no PATH, the package has no cargo and no compiler to lean on.
    (cd "$scratch" && env -i "$1/bin/python" demo.py >"$1.out")
}

make wheel
wheel=$(echo build/wheel/termzip-*-cp310-abi3-*manylinux_2_17_*.whl)
report=$(auditwheel show "$wheel" | tr '\n' ' ')
grep -q 'consistent with the following platform tag: *"manylinux_2_17_' <<<"$report"
install_and_try wheel "$wheel"
cat "$scratch/wheel.out"

installed=$(echo "$scratch"/wheel/lib/python*/site-packages)
# One symbol, so that it cannot clash with another copy of the library.
same PyInit__native "$(nm --dynamic --defined-only --just-symbols "$installed"/termzip/_native.*.so)"
(cd "$scratch" && mypy --strict --python-executable wheel/bin/python demo.py)

echo "--- the stubs against the module"
(cd "$scratch" && PYTHONPATH=$installed stubtest termzip \
    --allowlist "$top/bindings/python/tests/stubtest-allowlist.txt")

echo "--- the licences of all that it links; after a change, run make python-licences"
sh packaging/licences.sh --package termzip-python |
    diff - "$installed"/termzip-*.dist-info/licenses/bindings/python/LICENSE-THIRD-PARTY
python3 .ci/licence_expression.py "$installed"/termzip-*.dist-info/METADATA

oldest=$(sed -n 's/^requires-python = ">=\(.*\)"/\1/p' pyproject.toml)
for package in "python=$oldest" python; do
    name=${package/=/-}
    install_and_try "$name" "$wheel" "$(conda_python "$package")"
    echo "--- the tests on $("$scratch/$name/bin/python" --version)"
    pip --python "$scratch/$name/bin/python" install --quiet "$(grep ^pytest .ci/requirements.txt)"
    "$scratch/$name/bin/python" -m pytest --quiet bindings/python/tests
done

echo "--- a Python without the GIL"
free_threaded=$(conda_python python-freethreading)
refusal=$(PYTHONPATH=$installed "$free_threaded" -c 'import termzip' 2>&1 || true)
grep -q 'ImportError: termzip needs CPython with its GIL' <<<"$refusal"

# The builds from source are only to show that nothing is missing, so they are not optimised.
export CARGO_TARGET_DIR=$scratch/target CARGO_PROFILE_PYTHON_OPT_LEVEL=0
export CARGO_PROFILE_PYTHON_LTO=off CARGO_PROFILE_PYTHON_CODEGEN_UNITS=16

install_and_try git "git+file://$top@$(git rev-parse HEAD)"
cmp "$scratch/wheel.out" "$scratch/git.out"

build/wheel-tools/bin/maturin sdist --out "$scratch/dist"
install_and_try source "$(echo "$scratch"/dist/termzip-*.tar.gz)"
cmp "$scratch/wheel.out" "$scratch/source.out"
