#!/usr/bin/env bash
# Installs what is missing, builds, and shows the pass at work on one file.
set -euo pipefail
# shellcheck source=tools/common/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/common/setup.sh"

if [[ ${1:-} == -* || $# -gt 1 ]]; then
  echo "usage: tools/quickstart.sh [FILE.c | FILE.cpp | FILE.ll | FILE.bc]"
  [[ $1 == -h || $1 == --help ]] && exit 0
  exit 2
fi
file=${1:-$root/docs/examples/mac.c}
[[ -f $file ]] || fail "cannot read '$file'"
case $file in
  *.c | *.cc | *.cpp | *.ll | *.bc) ;;
  *) fail "'$file' is not a .c, .cpp, .ll or .bc file" ;;
esac

install_build_packages
echo "Building in $build"
configure
build_target igef-programs

work=$build/quickstart
mkdir -p "$work"
echo
echo "== What the pass does to $file"
case $file in
  *.ll | *.bc) "opt-$llvm" -S "$file" -o "$work/before.ll" || exit 2 ;;
  *) "clang-$llvm" -O2 -gline-tables-only -fno-discard-value-names -I"$root/include" \
    -S -emit-llvm "$file" -o "$work/before.ll" || exit 2 ;;
esac
"opt-$llvm" -load-pass-plugin="$build/lib/IGEF.so" -passes=igef -pass-remarks=igef \
  -pass-remarks-missed=igef -S "$work/before.ll" -o "$work/after.ll" 2>&1 |
  sed 's/^remark: //; s/^<unknown>:0:0: //' | tee "$work/remarks.txt"

echo
echo "== What it gained"
sed -nE 's/.*: depth ([0-9.]+),.*Sklansky: depth ([0-9.]+),.*/\1 \2/p' "$work/remarks.txt" | awk '
  { if ($1 < $2) better++; else if ($1 > $2) worse++; gain += $2 - $1 }
  END {
    if (NR == 0) print "Nothing: there is no add of 32 bits or more whose bits arrive at different times."
    else printf "%d rewritten: %d shallower than a Sklansky adder, %d deeper; %g gate levels saved in all.\n",
                NR, better, worse, gain
  }'

echo
echo "== Is it right?"
"$build/bin/igef-check" "$work/before.ll"
echo
echo "The result is $work/after.ll. It is a shallower circuit, and slower on a CPU."
