#!/usr/bin/env bash
# Installs what is missing, builds, and runs all tests. Arguments go to CMake.
# IGEF_LLVM_VERSION=19 picks an older LLVM, and IGEF_BUILD_DIR another folder.
set -euo pipefail
# shellcheck source=tools/common/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/common/setup.sh"

install_build_packages git make
install_offered_packages "lld-$llvm" libxxhash-dev libwyhash-dev librandom123-dev libpcg-cpp-dev \
  csmith libcsmith-dev iverilog verilator yosys yosys-dev berkeley-abc chromium qemu-user \
  opensta qflow-tech-osu018 qflow-tech-osu035
command -v rustc >/dev/null || install_offered_packages rustc-web
configure "$@"
build_target check-igef
