#!/usr/bin/env bash
# Problems with known answers that are not part of the project, if they lie beside it.
source .ci/common.sh

outside=${TERMZIP_OUTSIDE:-../shared}
if [ ! -d "$outside/data" ]; then
    echo "Skipped: there is no $outside/data."
    exit
fi

make all examples
termzip=$top/build/release/termzip

for script in .ci/outside_{problems,rewriting,prover}.py; do
    python3 "$script" "$termzip" "$outside"
done
python3 .ci/outside_xml.py "$termzip" "$outside/data"

checked=$(build/examples/detach "$outside/data/detachment/pmproofs.tsv")
echo "$checked"
grep -qw 196 <<<"$checked"
