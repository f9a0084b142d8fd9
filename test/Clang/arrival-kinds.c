// IGEF_ARRIVAL changes no result and breaks no build, in C or C++.
// REQUIRES: clang
// DEFINE: %{same} = %s -Wall -Wextra -Werror -o %t && %t | diff %t.expected -
// RUN: clang -DPLAIN %s -o %t && %t > %t.expected
// RUN: clang -I%root/include -O0 -std=gnu11 %{same}
// RUN: %clang-igef -O2 %{same}
// RUN: clang -DPLAIN -x c++ -std=c++17 %s -o %t && %t > %t.expected
// RUN: clang -I%root/include -O0 -x c++ -std=c++11 %{same}
// RUN: %clang-igef -O2 -x c++ -std=c++17 %{same}
// RUN: %clang-igef -O2 -x c++ -std=c++20 %{same}

// The times still get through.
// RUN: %clang-igef -O2 -Rpass=igef -c %s -o %t.o 2>&1 | FileCheck %s
// RUN: %clang-igef -O2 -x c++ -Rpass=igef -c %s -o %t.o 2>&1 | FileCheck %s --check-prefixes=CHECK,CXX
#include <stdio.h>
#ifdef PLAIN
#define IGEF_ARRIVAL(value, ...) (value)
#else
#include <igef/igef.h>
#endif

struct fields {
  unsigned three : 3;
  unsigned whole : 32;
  unsigned long long wide : 32;
  long long negative : 20;
  unsigned char small : 2;
};
enum colour { red, green };
static const int constant = IGEF_ARRIVAL(3, 1) + 1;

#define SHOW(x) printf("%s: %lld, %d bytes\n", #x, (long long)(x), (int)sizeof(x))

// CHECK: rewrote 32-bit add {{.*}}depth {{5[0-9]}},
int late_field(struct fields *s, int b) { return (IGEF_ARRIVAL(s->three, 50) & 7) + b; }

#ifdef __cplusplus
enum class byte : unsigned char {};
struct counter {
  counter() = default;
  counter(const counter &) = delete;
  operator int() const { return 7; }
};
struct box {
  int inside;
};
constexpr unsigned mac(unsigned a, unsigned b) { return IGEF_ARRIVAL(a, 70) + b; }
static_assert(mac(1, 2) == 3 && IGEF_ARRIVAL(4, 1) == 4, "");
template <class T> T next(const T &x) { return IGEF_ARRIVAL(x, 1) + 1; }
int overload(unsigned) { return 1; }
int overload(int) { return 2; }
int overload(byte) { return 3; }
int overload(char) { return 4; }

// CXX: rewrote 32-bit add {{.*}}depth {{7[0-9]}},
unsigned late_constexpr(unsigned a, unsigned b) { return (mac(a, 0) & 7) + b; }
// CXX: rewrote 32-bit add {{.*}}depth {{9[0-9]|100}},
unsigned late_enum(byte a, unsigned b) { return unsigned(IGEF_ARRIVAL(a, 90)) + b; }
#endif

int main(void) {
  struct fields s = {1, 1, 1, -5, 1};
  volatile unsigned shaky = 3;
  enum colour paint = green;
  char letter = 'a';
  const char *text = "xyz";
  double real = 2.5;
  unsigned _BitInt(70) huge = 9;
  int count = 0;
  SHOW(constant);
  SHOW(IGEF_ARRIVAL(s.three, 4) - 2);
  SHOW((IGEF_ARRIVAL(s.three, 4) - 5) / 2);
  SHOW(IGEF_ARRIVAL(s.whole, 4) - 2);
  SHOW(IGEF_ARRIVAL(s.wide, 4) - 2);
  SHOW(IGEF_ARRIVAL(s.negative, 4) + 1U);
  SHOW(IGEF_ARRIVAL(s.small, 4) - 2);
  SHOW(IGEF_ARRIVAL(shaky, 1));
  SHOW(IGEF_ARRIVAL(paint, 1) - 2);
  SHOW(IGEF_ARRIVAL(letter, 0, 1, 2, 3, 4, 5, 6, 7));
  SHOW(IGEF_ARRIVAL(text, 1)[1]);
  SHOW(IGEF_ARRIVAL(real, 1) * 2);
  SHOW(IGEF_ARRIVAL(huge, 1) - 10 > 0);
  SHOW(IGEF_ARRIVAL(IGEF_ARRIVAL(letter, 1) + 1, 2));
  count = IGEF_ARRIVAL(puts("once"), 1) < 0;
  int before = IGEF_ARRIVAL(count++, 1);
  SHOW(before + 10 * count);
#ifdef __cplusplus
  counter seven;
  const box &kept = IGEF_ARRIVAL(box{count}, 1);
  const int local = 4;
  unsigned char fits{IGEF_ARRIVAL(3, 1)};
  count = [] { return IGEF_ARRIVAL(local, 1); }();
  SHOW(kept.inside + fits + count + noexcept(IGEF_ARRIVAL(count, 1)));
  auto copy = IGEF_ARRIVAL(s.three, 4);
  SHOW(copy - 2);
  SHOW(overload(IGEF_ARRIVAL(s.three, 4)));
  SHOW(overload(IGEF_ARRIVAL(byte(), 4)));
  SHOW(overload(IGEF_ARRIVAL(letter, 4)));
  SHOW(IGEF_ARRIVAL(seven, 1) + 1);
  SHOW(next(false) + next<__int128>(1) + next(huge));
  count = IGEF_ARRIVAL([&] { return count + 1; }(), 1);
  SHOW(count);
#endif
}
