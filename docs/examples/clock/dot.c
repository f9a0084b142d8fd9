/* An int8 dot product with an accumulator. Each call takes four pairs. */
#include <stdbool.h>
#include <stdint.h>

int32_t dot(const int8_t x[4], const int8_t w[4], bool first) {
  static int32_t acc;
  if (first)
    acc = 0;
  for (int i = 0; i < 4; i++)
    acc += x[i] * w[i];
  return acc;
}
