#!/usr/bin/env bash
# Installs what the checks need and the machine lacks.
source .ci/common.sh

missing=()
for package in abigail-tools build-essential cmake dpkg-dev git lintian pkg-config python3-venv \
    shellcheck valgrind; do
    [ "$(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
        missing+=("$package")
done
if [ ${#missing[@]} -gt 0 ]; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qqy --no-install-recommends "${missing[@]}"
fi

if ! cmp -s .ci/requirements.txt build/venv/requirements.txt; then
    python3 -m venv build/venv
    build/venv/bin/pip install --quiet --requirement .ci/requirements.txt
    cp .ci/requirements.txt build/venv/
fi

cargo fetch --quiet --locked
