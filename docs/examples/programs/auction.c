/* Each of two parties makes four bids, in the convention of CBMC-GC. */
#include <stdint.h>

static uint16_t highest(const uint16_t bids[4]) {
  uint16_t best = 0;
  for (int i = 0; i < 4; i++)
    if (bids[i] > best)
      best = bids[i];
  return best;
}

void mpc_main(void) {
  uint16_t INPUT_A_bids[4], INPUT_B_bids[4];
  uint16_t a = highest(INPUT_A_bids), b = highest(INPUT_B_bids);
  _Bool OUTPUT_b_wins = b > a;
  uint16_t OUTPUT_price = OUTPUT_b_wins ? a : b;
}
