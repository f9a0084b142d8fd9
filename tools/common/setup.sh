# shellcheck shell=bash
# Shared by the scripts: install what is missing, and build.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
llvm=${IGEF_LLVM_VERSION:-22}
build=${IGEF_BUILD_DIR:-$root/build}

fail() {
  echo "error: $*" >&2
  exit 2
}

install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "There is no apt-get, so nothing is installed. Needed: $*"
    return
  fi
  local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing ${missing[*]}"
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "there is no sudo; as root, run: apt-get install ${missing[*]}"
    apt=(sudo "${apt[@]}")
  fi
  "${apt[@]}" update || echo "apt-get update failed; trying the package lists at hand"
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null
}

install_build_packages() {
  [[ $llvm == 22 || $llvm == 19 ]] || fail "IGEF_LLVM_VERSION is '$llvm'; choose 22 or 19"
  install_packages g++ cmake ninja-build python3 libgtest-dev libcadical-dev libbdd-dev \
    "llvm-$llvm-dev" "llvm-$llvm-tools" "clang-$llvm" "$@"
}

# Configures $build; the arguments go to CMake. An existing folder keeps its
# generator. A new one is a unity build, which reads LLVM's headers far less.
configure() {
  local first=()
  [[ -f $build/CMakeCache.txt ]] || first=(-G Ninja -DCMAKE_UNITY_BUILD=ON)
  cmake -S "$root" -B "$build" "${first[@]}" --log-level=WARNING -DIGEF_LLVM_VERSION="$llvm" "$@" >/dev/null
}

build_target() {
  cmake --build "$build" --parallel "$(nproc)" --target "$@"
}
