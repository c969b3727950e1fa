#!/usr/bin/env bash
# `make deb`: the packages pass lintian, install, serve clients and go again.
source .ci/demos.sh

packages=(termzip libtermzip-dev libtermzip0)
if dpkg-query -Wf '${db:Status-Status}\n' "${packages[@]}" 2>/dev/null | grep -x installed; then
    echo "This check would remove the termzip packages that are installed here." >&2
    exit 1
fi

make deb
lintian --allow-root --fail-on error build/deb/*.deb

trap 'dpkg --purge "${packages[@]}" 2>/dev/null; rm -rf "$scratch"' EXIT
dpkg --install build/deb/*.deb
try_command /usr/bin/termzip
for package in "${packages[@]}"; do
    check_licences "/usr/share/doc/$package/copyright"
done
same "$(<packaging/debian/libtermzip0.symbols)" "$(dpkg-query --control-show libtermzip0 symbols)"
check_sealed "/usr/lib/$(cc -print-multiarch)/libtermzip.a" /usr/include
demos_by_pkg_config
demos_by_pkg_config --static
demos_by_cmake -DCMAKE_PREFIX_PATH=/usr

dpkg --purge "${packages[@]}"
same "" "$(find /usr/bin /usr/include "/usr/lib/$(cc -print-multiarch)" -name '*termzip*')"
