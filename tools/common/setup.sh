# shellcheck shell=bash
# Shared by the scripts: install what is missing, and build.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
llvm=${IGEF_LLVM_VERSION:-}
build=${IGEF_BUILD_DIR:-$root/build}

fail() {
  echo "error: $*" >&2
  exit 2
}

is_installed() {
  [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

run_apt() {
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq "$@")
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "there is no sudo; as root, run: apt-get $*"
    apt=(sudo "${apt[@]}")
  fi
  "${apt[@]}"
}

update_package_lists() {
  [[ -z ${lists_are_fresh:-} ]] || return 0
  lists_are_fresh=yes
  if ((EUID != 0)) && ! command -v sudo >/dev/null || ! run_apt update; then
    echo "apt-get update failed; trying the package lists at hand"
  fi
}

# Whether the package is there or apt can get it.
is_offered() {
  is_installed "$1" && return
  command -v apt-get >/dev/null || return
  update_package_lists
  [[ $(LC_ALL=C apt-cache policy "$1" 2>/dev/null) =~ Candidate:\ [0-9] ]]
}

install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "There is no apt-get, so nothing is installed. Needed: $*"
    return
  fi
  local package missing=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing ${missing[*]}"
  update_package_lists
  run_apt install -y --no-install-recommends "${missing[@]}" >/dev/null
}

# For what only some tests need. They show as unsupported without it.
install_offered_packages() {
  local package offered=()
  for package in "$@"; do
    if is_offered "$package"; then
      offered+=("$package")
    else
      echo "Going on without $package"
    fi
  done
  ((${#offered[@]} == 0)) || install_packages "${offered[@]}"
}

# Sets $llvm to the newest version that can be had, unless the user has chosen.
choose_llvm() {
  local version
  for version in 22 21 20 19; do
    if [[ -z $llvm ]] && { is_offered "llvm-$version-dev" ||
      { ! command -v apt-get && command -v "llvm-config-$version"; } >/dev/null; }; then
      llvm=$version
    fi
  done
  [[ -n $llvm ]] || fail "found no LLVM from 19 to 22; add a source for llvm-22-dev to apt," \
    "or build by hand as docs/install.md shows"
  [[ $llvm =~ ^(19|20|21|22)$ ]] || fail "IGEF_LLVM_VERSION is '$llvm'; choose one from 19 to 22"
}

install_build_packages() {
  choose_llvm
  install_packages g++ cmake ninja-build python3 libgtest-dev libcadical-dev libbdd-dev \
    "llvm-$llvm-dev" "llvm-$llvm-tools" "clang-$llvm" "libclang-$llvm-dev" "$@"
}

# Configures $build; the arguments go to CMake. An existing folder keeps its
# generator. A new one is a unity build, which reads LLVM's headers far less.
configure() {
  local first=()
  [[ -f $build/CMakeCache.txt ]] || first=(-G Ninja -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0)
  cmake -S "$root" -B "$build" "${first[@]}" --log-level=WARNING -DIGEF_LLVM_VERSION="$llvm" "$@" >/dev/null
}

build_target() {
  cmake --build "$build" --parallel "$(nproc)" --target "$@"
}
