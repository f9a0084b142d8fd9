#!/usr/bin/env bash
# choose_llvm.sh ROOT VERSION...: the LLVM that is chosen if apt offers these.
set -euo pipefail
# shellcheck source=tools/common/setup.sh
source "$1/tools/common/setup.sh"
versions=" ${*:2} "

dpkg-query() { return 1; }
apt-get() { :; }
run_apt() { :; }
apt-cache() {
  if [[ $versions == *" ${2//[^0-9]/} "* ]]; then echo "Candidate: 1:0"; else echo "Candidate: (none)"; fi
}
choose_llvm
echo "$llvm"
