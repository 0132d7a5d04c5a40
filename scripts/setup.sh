# shellcheck shell=bash
# Set-up that the other scripts share. It never writes to standard output.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# need_packages GROUP...: installs what is missing of those groups in packages.txt.
need_packages() {
  local wanted missing installed sudo=()
  mapfile -t wanted < <(awk -v groups=" $* " 'index(groups, " " $1 " ") { for (i = 2; i <= NF; i++) print $i }' \
    "$root/packages.txt")
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    needed_elsewhere="This is not Debian. Install your system's equivalents of: ${wanted[*]}"
    return
  fi
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "${wanted[@]}" 2>/dev/null || true)
  mapfile -t missing < <(printf '%s\n' "${wanted[@]}" | grep -vxFf <(sed -n 's/^installed //p' <<<"$installed"))
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      exit 2
    fi
    sudo=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  {
    "${sudo[@]}" apt-get update -qq
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
  } >&2 </dev/null
}

# build FOLDER TARGET [CMAKE FLAG...]: configures if needed, and builds. It is silent if nothing has changed.
build() {
  local folder=$1 target=$2 generator=()
  shift 2
  mkdir -p "$folder"
  if ! (
    flock 9
    if [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
    if (($#)) || [[ ! -f $folder/build.ninja && ! -f $folder/Makefile ]]; then
      cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING "$@" || exit
    fi
    cmake --build "$folder" --parallel "$(nproc)" --target "$target" | sed -u '/^ninja: no work\|Re-checking globbed/d'
  ) >&2 </dev/null 9>>"$folder/.lock"; then
    echo "The build failed. ${needed_elsewhere:-}" >&2
    exit 2
  fi
}
