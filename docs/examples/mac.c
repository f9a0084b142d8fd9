// Sums whose operand bits arrive at different times.
#include <igef/igef.h>
#include <stdint.h>

// The low byte comes from another block, 12 gate levels after the rest.
uint64_t late_byte(uint64_t a, uint64_t b, uint64_t late) {
  return (a ^ (IGEF_ARRIVAL(late, 12) & 0xff)) + b;
}

// A rotation moves the late, high bits of a product to the bottom.
uint64_t mix(uint16_t a, uint16_t b, uint64_t c) {
  uint64_t product = (uint64_t)a * b;
  return (product << 48 | product >> 16) + c;
}

// The product and the add become one compressor tree with one carry network.
uint64_t mac(uint32_t a, uint32_t b, uint64_t acc) {
  return (uint64_t)a * b + acc;
}
