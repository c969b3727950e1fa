#!/bin/sh
# Prints termzip's licence, and the licence texts and notices of all that its binaries link.
# Arguments go to `cargo tree`, to choose another package or other features.
# A text that several crates share is printed once. If APACHE_LICENCE names a file with the Apache
# License, that name stands in for each copy, as Debian wants it.
set -eu
cd "$(dirname "$0")/.."
cargo=${CARGO:-cargo}
export LC_ALL=C

host=$($cargo -vV | sed -n 's/^host: //p')
linked=$($cargo tree --locked --edges normal,no-proc-macro --prefix none --format '{p} {l}' "$@")
metadata=$($cargo metadata --locked --format-version 1 --filter-platform "$host")
manifests=$(printf %s "$metadata" | grep -o '"manifest_path":"[^"]*"' | cut -d'"' -f4)

# The checksum and the title of each text so far, a line each.
printed=

heading() {
    printf '\n%s\n%s\n' "================================================================" "$1"
}

# text OWNER NAME TEXT
text() {
    checksum=$(printf %s "$3" | tr -d ' \t\r\n' | cksum)
    earlier=$(printf %s "$printed" | sed -n "s/^$checksum //p")
    if [ -n "${APACHE_LICENCE:-}" ] && printf %s "$3" | grep -q '^ *Version 2.0, January 2004'; then
        printf '\n--- %s: see %s\n' "$2" "$APACHE_LICENCE"
    elif [ -n "$earlier" ]; then
        printf '\n--- %s: the same as %s, above\n' "$2" "$earlier"
    else
        printf '\n--- %s\n\n%s\n' "$2" "$3" | tr -d '\r'
        printed="$printed$checksum $2 of $1
"
    fi
}

# The MIT licence for the copyright holders $1.
mit_licence() {
    printf 'Copyright (c) %s\n' "$1"
    sed '1,/^Copyright/d' LICENSE-MIT
}

# folder_of NAME VERSION. A vendored crate has no version in its folder's name.
folder_of() {
    manifest=$(echo "$manifests" | grep -F "/$1-$2/Cargo.toml" ||
        echo "$manifests" | grep -F "/$1/Cargo.toml")
    dirname "$manifest"
}

# standard_text NAME LICENCE FOLDER, for a crate that names its licence and has no copy of it.
standard_text() {
    authors=$(sed -n '/^authors = /,/]/p' "$3/Cargo.toml" | sed '/]/q' | grep -o '"[^"]*"' |
        tr -d '"' | paste -sd, -)
    case $2 in
    Apache-2.0 | 'MIT OR Apache-2.0' | 'Apache-2.0 OR MIT')
        text "$1" LICENSE-APACHE "$(cat LICENSE-APACHE)"
        ;;
    MIT) text "$1" LICENSE-MIT "$(mit_licence "${authors:-The authors of $1}")" ;;
    *)
        echo "$0: the crate $1 has no text of its licence, $2" >&2
        exit 1
        ;;
    esac
}

# crate NAME VERSION LICENCE
crate() {
    heading "$1 $2: $3"
    folder=$(folder_of "$1" "$2")
    has_licence=false
    for file in "$folder"/*; do
        [ -f "$file" ] || continue
        case $(echo "${file##*/}" | tr '[:lower:]' '[:upper:]') in
        LICEN[CS]E* | UNLICENSE* | COPYING*) has_licence=true ;;
        COPYRIGHT* | NOTICE*) ;;
        *) continue ;;
        esac
        text "$1" "${file##*/}" "$(cat "$file")"
    done
    $has_licence || standard_text "$1" "$3" "$folder"
}

echo "termzip is offered under the MIT licence or the Apache License 2.0, at your option."
echo "Its binaries also contain Rust's standard library and the crates below."

heading "termzip: MIT OR Apache-2.0"
text termzip LICENSE-MIT "$(cat LICENSE-MIT)"
text termzip LICENSE-APACHE "$(cat LICENSE-APACHE)"

heading "Rust's standard library: MIT OR Apache-2.0"
text Rust LICENSE-MIT "$(mit_licence 'The Rust Project Contributors')"
text Rust LICENSE-APACHE "$(cat LICENSE-APACHE)"

while read -r name version licence; do
    crate "$name" "${version#v}" "$licence"
done <<END
$(echo "$linked" | sed -e '/^termzip/d' -e 's/ (\*)$//' | sort -u)
END
