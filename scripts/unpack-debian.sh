#!/usr/bin/env bash
# Unpacks packages of a Debian suite, and all they depend on, into a folder. It needs no root and installs nothing:
# the programs are pointed at the C library that came with them.
#
#   unpack-debian.sh SUITE FOLDER PACKAGE...
set -euo pipefail
suite=$1 folder=$(realpath -m "$2")
shift 2

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
mkdir -p "$work/lists/partial" "$work/cache/archives/partial" "$folder"
touch "$work/status"

# Fetches a package of this machine's own release into the work folder.
borrow() {
  local own=(apt-get -qq -o Dir::State::lists="$work/own-lists" -o Dir::Cache="$work/own-cache" -o Debug::NoLocking=1)
  mkdir -p "$work/own-lists/partial" "$work/own-cache"
  (cd "$work" && { apt-get download -qq "$1" || { "${own[@]}" update && "${own[@]}" download "$1"; }; }) 2>/dev/null
  dpkg -x "$work/$1"_*.deb "$work/borrowed"
}

# The mirror that apt is set to use. A derivative has none for Debian, so there DEBIAN_MIRROR names one.
mirror() {
  local release
  release=$(. /etc/os-release && echo "$VERSION_CODENAME")
  apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)' |
    awk -v release="$release" '!found && ($2 == release || $2 == "stable") { found = 1; print $1 }'
}

uri=${DEBIAN_MIRROR:-$(mirror)}
[[ -n $uri ]] || { echo "apt knows no Debian mirror; set DEBIAN_MIRROR to one" >&2; exit 1; }
keyring=/usr/share/keyrings/debian-archive-keyring.gpg
[[ -f $keyring ]] || { borrow debian-archive-keyring && keyring=$work/borrowed$keyring; }
for each in $(printf '%s\n' "$suite" "${suite%-backports}" | uniq); do
  echo "deb [signed-by=$keyring] $uri $each main"
done >"$work/sources.list"

apt=(apt-get -qq -o Dir::Etc::sourcelist="$work/sources.list" -o Dir::Etc::sourceparts=- -o Dir::Cache="$work/cache"
  -o Dir::State::lists="$work/lists" -o Dir::State::status="$work/status" -o Debug::NoLocking=1)
"${apt[@]}" update || { echo "$uri does not serve Debian's $suite; set DEBIAN_MIRROR to a mirror that does" >&2; exit 1; }
"${apt[@]}" install -y --download-only --no-install-recommends -t "$suite" "$@"
for deb in "$work"/cache/archives/*.deb; do dpkg -x "$deb" "$folder"; done

libraries=$folder/usr/lib/$(uname -m)-linux-gnu
loader=$(find "$libraries" -maxdepth 1 -name 'ld-linux*' -print -quit 2>/dev/null || true)
[[ -n $loader ]] || exit 0
command -v patchelf >/dev/null || { borrow patchelf && PATH=$work/borrowed/usr/bin:$PATH; }

for file in "$folder"/usr/bin/* "$libraries"/*.so*; do
  [[ -f $file && ! -L $file ]] || continue
  if [[ $file == "$folder"/usr/bin/* ]]; then
    patchelf --print-interpreter "$file" >/dev/null 2>&1 || continue
    patchelf --set-interpreter "$loader" "$file"
  elif [[ -z $(patchelf --print-rpath "$file" 2>/dev/null) ]]; then
    # Only a library with a search path of its own ignores the program's.
    continue
  fi
  patchelf --force-rpath --set-rpath "$libraries:$folder/usr/lib" "$file"
done
