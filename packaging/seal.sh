#!/bin/sh
# seal.sh ARCHIVE SEALED: makes a static library that shows only termzip_* to the linker.
#
# Cargo's archive shows all of Rust's standard library too, which clashes with that of any other
# Rust library, and which a plugin would export. So the code is linked into one object, and every
# other symbol of that is made local.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
object=$work/termzip.o

if [ "$(uname -s)" = Darwin ]; then
    ${LD:-ld} -r -all_load -exported_symbol '_termzip_*' "$1" -o "$object"
else
    ${READELF:-readelf} --wide --syms "$1" >"$work/symbols"
    roots=$(awk '$5 == "GLOBAL" && $8 ~ /^termzip_/ { print "--undefined=" $8 }' "$work/symbols")
    # Left in their groups, sections would be dropped for another library's of the same name.
    # shellcheck disable=SC2086
    ${LD:-ld} -r --force-group-allocation --gc-sections $roots "$1" -o "$object"
    # The bitcode names the old symbols, and a linker's plugin would read it.
    ${OBJCOPY:-objcopy} --wildcard --keep-global-symbol='termzip_*' --strip-unneeded \
        --remove-section=.llvmbc --remove-section=.llvmcmd "$object"
fi
rm -f "$2"
${AR:-ar} rcs "$2" "$object"
