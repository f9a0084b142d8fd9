/* An orthonormal 8-point DCT-II. ck is 128 cos(k pi / 16), rounded. */
#include <stdint.h>

enum { c1 = 126, c2 = 118, c3 = 106, c4 = 91, c5 = 71, c6 = 49, c7 = 25 };

static int16_t scale(int total) { return (total + 128) >> 8; }

void dct(const int8_t x[8], int16_t y[8]) {
  int sum[4], diff[4];
  for (int i = 0; i < 4; i++) {
    sum[i] = x[i] + x[7 - i];
    diff[i] = x[i] - x[7 - i];
  }
  int outer = sum[0] - sum[3], inner = sum[1] - sum[2];
  y[0] = scale(c4 * (sum[0] + sum[3] + sum[1] + sum[2]));
  y[4] = scale(c4 * (sum[0] + sum[3] - sum[1] - sum[2]));
  y[2] = scale(c2 * outer + c6 * inner);
  y[6] = scale(c6 * outer - c2 * inner);
  y[1] = scale(c1 * diff[0] + c3 * diff[1] + c5 * diff[2] + c7 * diff[3]);
  y[3] = scale(c3 * diff[0] - c7 * diff[1] - c1 * diff[2] - c5 * diff[3]);
  y[5] = scale(c5 * diff[0] - c1 * diff[1] + c7 * diff[2] + c3 * diff[3]);
  y[7] = scale(c7 * diff[0] - c5 * diff[1] + c3 * diff[2] - c1 * diff[3]);
}
