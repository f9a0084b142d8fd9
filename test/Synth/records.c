// Tables of structs that hold pointers beside their data.
// REQUIRES: clang
// DEFINE: %{prove} = igef-synth --prove -o %t.bristol
// DEFINE: %{quiet} = FileCheck %s --check-prefix=PROVED --implicit-check-not=warning
// DEFINE: %{warned} = FileCheck %s --check-prefixes=WARNED,PROVED
// WARNED: warning: an index out of range could reach a pointer
// PROVED: checked: proved
typedef __SIZE_TYPE__ size_t;

struct entry { const char *name; long value, weight; };
static const struct entry table[] = {{"ab", 1, 2}, {"cd", 3, 4}, {"ef", 5, 6}};
static const struct entry *at(const struct entry *first, size_t i) { return first + i; }

// 24 * i does not wrap onto another member.
// RUN: %{prove} %s --top=wide 2>&1 | %{quiet}
// RUN: %evaluate %t.bristol 2 1 | FileCheck %s --check-prefix=WIDE
// RUN: clang -O2 -S -emit-llvm %s -o %t.ll && %{prove} %t.ll --top=wide 2>&1 | %{quiet}
// RUN: %evaluate %t.bristol 2 1 | FileCheck %s --check-prefix=WIDE
// WIDE: 32 bits: 00000069
int wide(size_t i, size_t j) { return table[i].value + at(table, j)->name[1]; }

// An index stays in its own array, in a load and in a store.
// RUN: %{prove} %s --top=inner 2>&1 | %{warned}
// RUN: %evaluate %t.bristol 1 2 | FileCheck %s --check-prefix=INNER
// INNER: 32 bits: 00000007
int inner(int i, int j) {
  static const struct { const char *name; short taps[3]; } filters[] = {
      {"a", {1, 2, 3}}, {"b", {5, 6, 7}}, {"c", {9, 10, 11}}};
  return filters[i].taps[j];
}

// RUN: %{prove} %s --top=stored 2>&1 | %{warned}
// RUN: %evaluate %t.bristol 3 0x40 5 | FileCheck %s --check-prefix=STORED
// STORED: 32 bits: 00000045
int stored(int i, char x, const char *p) {
  struct { char buffer[8]; const char *next; } state = {{0}, p};
  state.buffer[i] = x;
  return state.buffer[3] + *state.next;
}

// A pointer that does leave is still refused.
// RUN: %exits 2 igef-synth %s --top=leaks | FileCheck %s --check-prefix=LEAK
// LEAK: records.c:[[#@LINE+1]]: a pointer leaves through 'result'
struct entry leaks(size_t i) { return table[i]; }

// There are more places here than the solver has effort for.
// RUN: igef-synth %s --top=large -o %t.bristol 2>&1 | FileCheck %s --check-prefix=MANY --implicit-check-not=warning
// RUN: %evaluate %t.bristol 5 1000 | FileCheck %s --check-prefix=LARGE
// MANY: checked: by simulation
// LARGE: 32 bits: 0000001f
int large(int i, int j) {
  static const struct entry many[] = {[0 ... 999] = {"a", 1, 2}, [1000 ... 1023] = {"b", 20, 30}};
  return many[i].value + many[j].weight;
}
