/* A multiply-accumulate whose accumulator arrives 20 gate levels late.
 *
 *   igef-synth late_mac.c --ports=declared -o late_mac.v
 */
#include <igef/igef.h>
#include <stdint.h>

int32_t late_mac(int16_t a, int16_t b, int32_t acc) { return a * b + IGEF_ARRIVAL(acc, 20); }
