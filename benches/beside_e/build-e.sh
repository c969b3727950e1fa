#!/bin/sh
# Builds the libraries of the prover E, from the source package of this machine's distribution.
# Usage: build-e.sh FOLDER. It needs no privileges: apt gets folders of its own.
set -eu

mkdir -p "$1"
folder=$(cd "$1" && pwd)
work=$folder/work
rm -rf "$work"
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/sources" "$work/lists/partial" "$work/cache"

# The distribution's own sources, asked for source packages. Those of third parties stay out.
distribution=$(sed -n 's/^ID=//p' /etc/os-release | tr -d '"')
cat /etc/apt/sources.list /etc/apt/sources.list.d/*.list 2>/dev/null |
    sed -n "\|/$distribution|s/^deb[[:space:]]/deb-src /p" >"$work/sources.list"
file=/etc/apt/sources.list.d/$distribution.sources
if [ -f "$file" ]; then sed 's/^Types:.*/Types: deb-src/' "$file" >"$work/sources/own.sources"; fi

own_apt() {
    apt-get -q -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts="$work/sources" \
        -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work/cache" \
        -c "$work/apt.conf" "$@"
}
# The machine's hooks would tidy the machine's folders.
printf '#clear APT::Update::Post-Invoke;\n#clear APT::Update::Post-Invoke-Success;\n' >"$work/apt.conf"

cd "$work"
own_apt update
# E's libraries include the header of picosat, though no benchmark links it.
own_apt source eprover picosat
cd eprover-*/
mkdir -p include
cp ./[[:upper:]]*/*.h ../picosat-*/picosat.h include/

# With E's own makefiles, so with its own flags.
for library in BASICS INOUT TERMS ORDERINGS CLAUSES; do
    touch "$library/Makefile.dependencies"
    make -C "$library"
done
rm -rf "$folder/include"
cp -R include "$folder/include"
# Last, since it tells that the build is complete.
ar rcs libe.a BASICS/*.o INOUT/*.o TERMS/*.o ORDERINGS/*.o CLAUSES/*.o
mv libe.a "$folder/libe.a"
