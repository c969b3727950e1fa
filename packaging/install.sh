#!/bin/sh
# `make install` and `make uninstall`, which pass the places in the environment.
# Both walk one list of files, and neither writes into the source tree.
set -eu
umask 022
action=$1

# absolute BASE FOLDER. Not every shell expands the tilde in `make install PREFIX=~/x`.
absolute() {
    case $2 in
    /* | '') printf %s "$2" ;;
    \~ | \~/*) printf %s "$HOME${2#\~}" ;;
    *) printf %s "$1/$2" ;;
    esac
}
PREFIX=$(absolute "$PWD" "$PREFIX")
PREFIX=${PREFIX%/}
BINDIR=$(absolute "$PREFIX" "$BINDIR")
LIBDIR=$(absolute "$PREFIX" "$LIBDIR")
INCLUDEDIR=$(absolute "$PREFIX" "$INCLUDEDIR")
MANDIR=$(absolute "$PREFIX" "$MANDIR")
DOCDIR=$(absolute "$PREFIX" "$DOCDIR")

# What Rust's standard library needs beside libc. Naming libgcc_s would break `-static`.
if [ "$SHARED" = libtermzip.dylib ]; then
    library=libtermzip.$VERSION.dylib
    system_libraries='-liconv'
else
    library=libtermzip.so.$VERSION
    system_libraries='-lpthread -lrt -lm -ldl'
fi

# A folder as pkg-config wants it: spaces escaped, and relative to the prefix if it lies there.
for_pkg_config() {
    case $1 in
    "$PREFIX"/*) printf %s "\${prefix}${1#"$PREFIX"}" ;;
    *) printf %s "$1" ;;
    esac | sed 's/[ #]/\\&/g'
}

# The bytes of a pointer in the library. The fifth byte of an ELF file is 1 for 32 bits, 2 for 64.
pointer_size() {
    if [ "$SHARED" = libtermzip.dylib ]; then
        echo 8
    else
        echo $((4 * $(od -An -tu1 -j4 -N1 "$RELEASE_DIR/$SHARED")))
    fi
}

# The sed command that replaces @$1@ with the text $2.
replace() {
    printf 's|@%s@|%s|g' "$1" "$(printf %s "$2" | sed 's/[\\|&]/\\&/g')"
}

fill() {
    sed -e "$(replace VERSION "$VERSION")" \
        -e "$(replace LIBRARY "$library")" \
        -e "$(replace SONAME "$SONAME")" \
        -e "$(replace POINTER_SIZE "$(pointer_size)")" \
        -e "$(replace SYSTEM_LIBRARIES "$system_libraries")" \
        -e "$(replace LIBDIR "$LIBDIR")" \
        -e "$(replace INCLUDEDIR "$INCLUDEDIR")" \
        -e "$(replace PC_PREFIX "$(for_pkg_config "$PREFIX")")" \
        -e "$(replace PC_LIBDIR "$(for_pkg_config "$LIBDIR")")" \
        -e "$(replace PC_INCLUDEDIR "$(for_pkg_config "$INCLUDEDIR")")" \
        "$1" >"$2"
}

program() { install -m 755 "$1" "$2"; }
data() { install -m 644 "$1" "$2"; }
sealed() { sh packaging/seal.sh "$1" "$2"; }
symlink() { ln -s "$1" "$2"; }

# entry HOW SOURCE DESTINATION
entry() {
    destination=$DESTDIR$3
    echo "$action $destination"
    rm -f "$destination"
    if [ "$action" = install ]; then
        mkdir -p "$(dirname "$destination")"
        "$1" "$2" "$destination"
    fi
}

entry program "$RELEASE_DIR/$SHARED" "$LIBDIR/$library"
entry symlink "$library" "$LIBDIR/$SONAME"
entry symlink "$SONAME" "$LIBDIR/$SHARED"
entry sealed "$RELEASE_DIR/libtermzip.a" "$LIBDIR/libtermzip.a"
for header in include/*.h* include/termzip/*; do
    entry data "$header" "$INCLUDEDIR/${header#include/}"
done
entry fill packaging/termzip.pc.in "$LIBDIR/pkgconfig/termzip.pc"
for file in termzip-config.cmake termzip-config-version.cmake; do
    entry fill "packaging/cmake/$file.in" "$LIBDIR/cmake/termzip/$file"
done
entry program "$RELEASE_DIR/termzip" "$BINDIR/termzip"
entry data packaging/termzip.1 "$MANDIR/man1/termzip.1"
entry data "$LICENCES" "$DOCDIR/LICENSES.txt"

if [ "$action" = uninstall ]; then
    rmdir "$DESTDIR$LIBDIR/cmake/termzip" "$DESTDIR$INCLUDEDIR/termzip" "$DESTDIR$DOCDIR" \
        2>/dev/null || true
elif [ "$SHARED" = libtermzip.dylib ]; then
    # With its full name in it, programs find the library without an rpath.
    install_name_tool -id "$LIBDIR/$SONAME" "$DESTDIR$LIBDIR/$library"
fi

if [ -z "$DESTDIR" ] && [ "$(uname -s)" = Linux ] && [ "$(id -u)" = 0 ]; then
    $LDCONFIG || echo "warning: the dynamic linker's cache is stale: run ldconfig" >&2
fi
