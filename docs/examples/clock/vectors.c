/* Prints native calls of dot() or dct(), as a testbench reads them with +vectors=FILE. */
#include "dct.c"
#include "dot.c"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Element 0 has the lowest bits of a port. */
static void print(const void *port, size_t bytes) {
  while (bytes--)
    printf("%02x", ((const unsigned char *)port)[bytes]);
  putchar(' ');
}

int main(int argc, char **argv) {
  for (int call = 0; call < 200; call++) {
    int8_t x[8];
    for (int i = 0; i < 8; i++)
      x[i] = (int8_t)rand();
    if (argc > 1 && strcmp(argv[1], "dct") == 0) {
      int16_t y[8];
      dct(x, y);
      print(x, sizeof x);
      print(y, sizeof y);
    } else {
      bool first = call % 50 == 49;
      int32_t total = dot(x, x + 4, first);
      print(x, 4);
      print(x + 4, 4);
      print(&first, 1);
      print(&total, 4);
    }
    putchar('\n');
  }
}
