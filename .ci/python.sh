#!/usr/bin/env bash
# The Python package, installed from git and from a wheel that is built from the source archive.
source .ci/common.sh

borrow_dependencies release
cp -r examples/demo.py "$scratch"

# install_and_try NAME REQUIREMENT
install_and_try() {
    python3 -m venv --without-pip "$scratch/$1"
    pip --python "$scratch/$1/bin/python" install --quiet "$2"
    # With no PATH, the package has no cargo and no compiler to lean on.
    (cd "$scratch" && env -i "$1/bin/python" demo.py | tee "$1.out")
}

install_and_try git "git+file://$top@$(git rev-parse HEAD)"

python3 -m build --no-isolation --outdir "$scratch/dist"
install_and_try wheel "$(echo "$scratch"/dist/termzip-*-py3-none-*linux*.whl)"
cmp "$scratch/git.out" "$scratch/wheel.out"

(cd "$scratch" && mypy --strict --python-executable wheel/bin/python demo.py)
PYTHONPATH=$(echo "$scratch"/wheel/lib/python*/site-packages) pytest --quiet bindings/python/tests
