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

install_build_packages mawk
install_offered_packages yosys yosys-dev
echo "Building in $build with LLVM $llvm"
configure -DIGEF_BUILD_TOOLS=ON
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
# Runs the pass with the options $1 into $2, and prints its remarks.
rewrite() {
  "opt-$llvm" -load-pass-plugin="$build/lib/IGEF.so" -passes="igef<$1>" -pass-remarks=igef \
    -pass-remarks-missed=igef -S "$work/before.ll" -o "$work/$2" 2>&1 |
    sed 's/^remark: //; s/^<unknown>:0:0: //'
}

summarize() {
  sed -nE 's/.*: depth ([0-9.]+),.*Sklansky: depth ([0-9.]+),.*/\1 \2/p' | awk '
    { if ($1 < $2) better++; else if ($1 > $2) worse++; if ($1 > with) with = $1; if ($2 > without) without = $2 }
    END {
      if (NR == 0) print "no sum gains from a rewrite."
      else printf "%d rewritten, %d shallower than without the pass and %d deeper; the last is ready after %g gate levels, not %g.\n",
                  NR, better, worse, with, without
    }'
}

rewrite "" after.ll | tee "$work/remarks.txt"

echo
echo "== What it gained"
echo "At the defaults: $(summarize <"$work/remarks.txt")"
best="goal=depth"
echo "With $best: $(rewrite "$best" datapath.ll | summarize)"

echo
echo "== Is it right?"
"$build/bin/igef-check" "$work/before.ll"
echo
echo "The result is $work/after.ll. It is for circuits: on a CPU it is tens of times slower."
