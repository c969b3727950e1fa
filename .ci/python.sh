#!/usr/bin/env bash
# The Python package: from git, from the source archive, and as the wheel that is published.
source .ci/common.sh

cp examples/demo.py "$scratch"

# install_and_try NAME REQUIREMENT
install_and_try() {
    python3 -m venv --without-pip "$scratch/$1"
    pip --python "$scratch/$1/bin/python" install --quiet "$2"
    # With no PATH, the package has no cargo and no compiler to lean on.
    (cd "$scratch" && env -i "$1/bin/python" demo.py >"$1.out")
}

make wheel
wheel=$(echo build/wheel/termzip-*-cp310-abi3-manylinux_2_17_*.whl)
report=$(auditwheel show "$wheel" | tr '\n' ' ')
grep -q 'consistent with the following platform tag: *"manylinux_2_17_' <<<"$report"
install_and_try wheel "$wheel"
cat "$scratch/wheel.out"

installed=$(echo "$scratch"/wheel/lib/python*/site-packages)
same PyInit__c "$(nm --dynamic --defined-only --just-symbols "$installed/termzip/_c.abi3.so")"
while read -r crate _; do
    grep -qE "^${crate}[ :]" "$installed"/termzip-*.dist-info/licenses/LICENSE-THIRD-PARTY
done < <(cargo tree --locked --no-default-features --edges normal,no-proc-macro --prefix none)
(cd "$scratch" && mypy --strict --python-executable wheel/bin/python demo.py)
PYTHONPATH=$installed pytest --quiet bindings/python/tests

# The builds from source are only to show that nothing is missing, so the crate itself is not
# optimised. They run in folders under TMPDIR, from which cargo finds this setting.
borrow_dependencies release
mkdir "$scratch/.cargo"
echo 'profile.release.package.termzip = { opt-level = 0, codegen-units = 16 }' \
    >"$scratch/.cargo/config.toml"
export TMPDIR=$scratch CFLAGS=-O0

install_and_try git "git+file://$top@$(git rev-parse HEAD)"
cmp "$scratch/wheel.out" "$scratch/git.out"

python3 -m build --no-isolation --sdist --outdir "$scratch/dist"
install_and_try source "$(echo "$scratch"/dist/termzip-*.tar.gz)"
cmp "$scratch/wheel.out" "$scratch/source.out"
