#!/usr/bin/env bash
# `make deb`: splits an installed tree into three packages in build/deb. It needs only dpkg-dev.
set -euo pipefail
umask 022

top=$PWD
work=$top/build/deb/work
libdir=usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)

last_commit() { git log -1 --format="$1" 2>/dev/null; }

name=${DEBFULLNAME:-$(git config user.name || last_commit %an || true)}
email=${DEBEMAIL:-$(git config user.email || last_commit %ae || true)}
case $email in
*'<'*'>') maintainer=$email ;;
*) maintainer="$name <$email>" ;;
esac
if [[ $maintainer != ?*' <'?*'>' ]]; then
    echo "make deb: git knows no maintainer: set DEBFULLNAME and DEBEMAIL" >&2
    exit 1
fi
export SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(last_commit %ct || date +%s)}

changelog() {
    printf 'termzip (%s) unstable; urgency=medium\n\n' "$VERSION"
    printf '  * Package termzip %s.\n\n' "$VERSION"
    printf ' -- %s  %s\n' "$maintainer" "$(date -uR -d "@$SOURCE_DATE_EPOCH")"
}

# take PACKAGE PATH...: moves paths of the installed tree into a package.
take() {
    local package=$1 path
    for path in "${@:2}"; do
        path=${path#debian/tmp/}
        mkdir -p "debian/$package/$(dirname "$path")"
        mv "debian/tmp/$path" "debian/$package/$path"
    done
    mkdir -p "debian/$package/DEBIAN"
    install -D -m 644 debian/copyright "debian/$package/usr/share/doc/$package/copyright"
    gzip -9n <debian/changelog >"debian/$package/usr/share/doc/$package/changelog.gz"
}

# pack PACKAGE [BINARY]
pack() {
    local tree=debian/$1
    if [ $# -gt 1 ]; then
        strip --strip-unneeded --remove-section=.comment "$tree/$2"
        dpkg-shlibdeps -T"$tree.substvars" "$tree/$2"
    fi
    dpkg-gencontrol -p"$1" -P"$tree" -T"$tree.substvars"
    (cd "$tree" && find usr -type f | sort | xargs md5sum >DEBIAN/md5sums)
    dpkg-deb --root-owner-group --build "$tree" "$top/build/deb"
}

rm -rf build/deb
mkdir -p "$work/debian"
control=$(<packaging/debian/control)
echo "${control/@MAINTAINER@/"$maintainer"}" >"$work/debian/control"
changelog >"$work/debian/changelog"
APACHE_LICENCE=/usr/share/common-licenses/Apache-2.0 sh packaging/licences.sh >"$work/debian/copyright"
DESTDIR=$work/debian/tmp PREFIX=/usr BINDIR=bin LIBDIR=/$libdir INCLUDEDIR=include \
    MANDIR=share/man DOCDIR=share/doc/termzip sh packaging/install.sh install >/dev/null

cd "$work"
gzip -9n debian/tmp/usr/share/man/man1/termzip.1
chmod 644 "debian/tmp/$libdir/libtermzip.so.$VERSION"
strip --strip-debug --enable-deterministic-archives --remove-section=.comment \
    "debian/tmp/$libdir/libtermzip.a"

take libtermzip0 "debian/tmp/$libdir"/libtermzip.so.*
take termzip usr/bin usr/share/man
take libtermzip-dev usr/include usr/lib

echo "libtermzip ${SONAME##*.} libtermzip0 (>= $VERSION)" >debian/libtermzip0/DEBIAN/shlibs
# At level 4 it fails unless the library has exactly the functions of the file.
dpkg-gensymbols -c4 -plibtermzip0 -Pdebian/libtermzip0 -I"$top/packaging/debian/libtermzip0.symbols"
echo "activate-noawait ldconfig" >debian/libtermzip0/DEBIAN/triggers

pack libtermzip0 "$libdir/libtermzip.so.$VERSION"
pack libtermzip-dev
pack termzip usr/bin/termzip
rm -rf "$work"
