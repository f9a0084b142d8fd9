#include <igef/igef.h>
#include <stdio.h>

int main(int argc, char **argv) {
  (void)argv;
  unsigned late = IGEF_ARRIVAL((unsigned)argc, 9) << 16;
  printf("%u\n", late + 0xfffe1234u * argc);
}
