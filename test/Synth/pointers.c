// REQUIRES: clang
// RUN: clang -O0 -S -emit-llvm %s -o %t.plain.ll
// RUN: clang -O2 --target=riscv32 -S -emit-llvm %s -o %t.narrow.ll
// DEFINE: %{refuse} = %exits 2 igef-synth %s
// DEFINE: %{prove} = igef-synth --prove -o %t.bristol
typedef __UINTPTR_TYPE__ uintptr;

// An offset has all the bits of a pointer.
// RUN: %{prove} %s --top=first4 && %evaluate %t.bristol 32:1,a,64,3e8 0x40000000 | FileCheck %s --check-prefix=WIDE
// WIDE: 32 bits: 00000457
unsigned first4(const unsigned *p, unsigned n) {
  const unsigned *end = p + n;
  unsigned s = 0;
  for (int i = 0; i < 4 && p != end; i++)
    s += *p++;
  return s;
}

// RUN: %{prove} %t.narrow.ll --top=read32
// RUN: %evaluate %t.bristol 8:1,2,3,4 0x40000 | FileCheck %s --check-prefix=NARROW
// RUN: clang -O0 --target=riscv32 -S -emit-llvm %s -o %t.narrow.ll && %{prove} %t.narrow.ll --top=read32
// RUN: %evaluate %t.bristol 8:1,2,3,4 0xffffffff | FileCheck %s --check-prefix=NARROW
// NARROW: 32 bits: 04030201
unsigned read32(const unsigned char *p, unsigned n) {
  const unsigned char *end = p + n;
  unsigned v = 0;
  for (int i = 0; i < 4 && p < end; i++)
    v |= (unsigned)*p++ << 8 * i;
  return v;
}

// RUN: %{prove} %t.plain.ll --top=span && %evaluate %t.bristol 7 0x123400000000 | FileCheck %s --check-prefix=SPAN
// SPAN: 64 bits: 00000007 00001234
unsigned long long span(const unsigned char *p, unsigned long long n) {
  const unsigned char *e = p + n;
  return (e - p) + *p;
}

// RUN: %{prove} %s --top=backward && %evaluate %t.bristol 8:1,2,3 | FileCheck %s --check-prefix=BACK
// BACK: 32 bits: 00000141
unsigned backward(const unsigned char *p) {
  unsigned digits = 0;
  for (const unsigned char *q = p + 2; q >= p; q--)
    digits = 10 * digits + *q;
  return digits;
}

// Pointers may lie in tables and in locals, and be null.
// RUN: %{prove} %s --top=initial && %evaluate %t.bristol 2 1 | FileCheck %s --check-prefix=NAME
// NAME: 8 bits: 00000077
char initial(unsigned which, unsigned at) {
  static const char *const names[] = {"zero", "one", "two", 0};
  const char *copy[4];
  __builtin_memcpy(copy, names, sizeof copy);
  return copy[which & 3] ? copy[which & 3][at & 1] : '?';
}

// RUN: %{prove} %s --top=record && %evaluate %t.bristol 5 1 | FileCheck %s --check-prefix=RECORD
// RECORD: 32 bits: 00000172
unsigned record(unsigned key, unsigned at) {
  static const struct { const char *name, *alias; unsigned value; } table[] = {
      {"ab", "cd", 100}, {"ef", "gh", 200}, {"ij", "kl", 264}};
  return table[key % 3].name[at & 1] + table[key % 3].value;
}

// An index beyond a struct that is passed by value is undefined.
// RUN: %{prove} %s --top=field
struct row { int cells[5]; };
int field(struct row r, int i) { return r.cells[i]; }

// An object lies neither near null nor at the top, where error codes are.
// RUN: igef-synth %s --top=is_error -o %t.bristol && %evaluate %t.bristol 9 | FileCheck %s --check-prefix=CODE
// CODE: 32 bits: 00000009
int is_error(const char *p) { return (uintptr)p >= (uintptr)-4095 || (uintptr)p < 4096 ? -1 : *p; }

// Whether this wraps depends on where the object lies.
// RUN: %exits 3 %{prove} %s --top=wraps | FileCheck %s --check-prefix=WRAPS
// WRAPS: pointers.c:[[#@LINE+1]]: its result may depend on where objects lie
int wraps(const char *p, uintptr length) { return (uintptr)p + length < (uintptr)p; }

// Code may test the alignment, or put a pointer together from its bits.
// RUN: igef-synth %s --top=masked -o %t.bristol && %evaluate %t.bristol 5 6 1 | FileCheck %s --check-prefix=MASK
// RUN: %exits 3 %{prove} %s --top=masked | FileCheck %s --check-prefix=TESTED
// MASK: 8 bits: 00000005
char masked(const char *a, const char *b, unsigned first) {
  // TESTED: checked: by simulation
  // TESTED-NEXT: only tested: {{.*}}pointers.c:[[#@LINE+1]]: it computes with addresses
  if ((uintptr)a & 3)
    return 0;
  uintptr mask = -(uintptr)(first & 1);
  return *a + *b - *(const char *)(((uintptr)b & mask) | ((uintptr)a & ~mask));
}

struct buffer { const unsigned char *data; unsigned long length, capacity; };
// A pointer that is only passed on is just bits.
// RUN: %{prove} %s --top=shorten
void shorten(struct buffer *b) { *b = (struct buffer){b->data, b->data ? 1 : 0, b->capacity}; }

// RUN: %{refuse} --top=member | FileCheck %s --check-prefix=MEMBER
// MEMBER: pointers.c:[[#@LINE+1]]: this pointer is made from input bits or a fixed address
unsigned char member(struct buffer b) { return b.length ? b.data[0] : 0; }

// RUN: %{refuse} --top=device | FileCheck %s --check-prefix=DEVICE
// DEVICE: pointers.c:[[#@LINE+1]]: this pointer is made from input bits or a fixed address
unsigned device(unsigned a) { return a & 1 ? *(unsigned *)0x20 : a; }

// RUN: %{refuse} --top=mixed | FileCheck %s --check-prefix=MIXED
// MIXED: pointers.c:[[#@LINE+1]]: this pointer is made from input bits or a fixed address
char mixed(const char *p, uintptr bits) { return *(bits & 1 ? p : (const char *)bits); }

// RUN: %{refuse} --top=skip | FileCheck %s --check-prefix=SKIP
// SKIP: pointers.c:[[#@LINE+1]]: a pointer leaves through 'out'
void skip(const char **out, const char *p) { *out = p + (p[0] & 3); }

// RUN: %{refuse} --top=name | FileCheck %s --check-prefix=STRUCT
// STRUCT: pointers.c:[[#@LINE+1]]: a pointer leaves through 'result'
struct buffer name(int c) { return (struct buffer){(const unsigned char *)(c ? "yes" : "no")}; }

// RUN: %{refuse} --top=hashed | FileCheck %s --check-prefix=HASH
// HASH: pointers.c:[[#@LINE+1]]: a pointer leaves through the result
unsigned hashed(const char *p) { return (uintptr)p * 2654435761u >> 7; }

// RUN: %{refuse} --top=is_empty | FileCheck %s --check-prefix=LINKED
// LINKED: pointers.c:[[#@LINE+2]]: this compares an address with input bits
struct node { const struct node *next; };
int is_empty(const struct node *head) { return head->next == head; }

// RUN: %{refuse} --top=is_full | FileCheck %s --check-prefix=APART
// RUN: %{refuse} --top=is_used | FileCheck %s --check-prefix=APART
// RUN: %{refuse} --top=is_at | FileCheck %s --check-prefix=APART
// APART: this compares an address with input bits
struct stream { const char *next; char data[8]; };
int is_full(const struct stream *s) { return s->data + 8 - s->next == 0; }
int is_used(const struct stream *s) { return s->next - s->data > 0; }
int is_at(const char *p, uintptr x) { return (uintptr)p - x == 0; }

// RUN: %{refuse} --top=before | FileCheck %s --check-prefix=BEFORE
// BEFORE: pointers.c:[[#@LINE+1]]: this lies below a pointer argument
int before(const int *p) { return p[-1]; }

// A byte that is read and stored back comes out as it went in. One that is not read is no input.
// RUN: %{prove} %s --top=copied && %evaluate %t.bristol 0x55ab 7 | FileCheck %s --check-prefix=KEPT
// RUN: %{prove} %t.plain.ll --top=copied && %evaluate %t.bristol 0x55ab 7 | FileCheck %s --check-prefix=KEPT
// RUN: %{prove} %s --top=assigned && %evaluate %t.bristol 7 | FileCheck %s --check-prefix=BLANK
// KEPT: 16 bits: 000007ab
// BLANK: 16 bits: 00000700
struct two { unsigned char keep, set; };
void copied(struct two *s, unsigned char v) { struct two t = *s; t.set = v; *s = t; }
void assigned(struct two *s, unsigned char v) { s->set = v; }

// RUN: %{refuse} --top=unkept | FileCheck %s --check-prefix=UNKEPT
// UNKEPT: error: bytes of an output would come out as 0, {{.*}}pointers.c:[[#@LINE+1]]
void unkept(char *p, int i) { p[0] = p[0], p[i] = p[i], p[1] = 5; }
