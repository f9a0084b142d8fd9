/* A low-pass filter of 9 taps in Q15, rounded and saturated.
 *
 *   igef-synth fir.c --ports=declared -o fir.v --report=fir.html
 */
#include <stdint.h>

static const int16_t taps[9] = {-612, -1183, 2467, 9310, 12804, 9310, 2467, -1183, -612};

int16_t fir(const int16_t x[9]) {
  int32_t sum = 1 << 14;
  for (int i = 0; i < 9; i++)
    sum += taps[i] * x[i];
  sum >>= 15;
  if (sum > INT16_MAX)
    return INT16_MAX;
  return sum < INT16_MIN ? INT16_MIN : sum;
}
