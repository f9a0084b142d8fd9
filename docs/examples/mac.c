// Adds whose operand bits arrive at different times.
#include <igef/igef.h>
#include <stdint.h>

// The low bits of a product are ready long before the rest.
uint64_t mac(uint32_t a, uint32_t b, uint64_t acc) {
  return (uint64_t)a * b + acc;
}

// A rotation moves the late, high bits of one sum to the bottom of the next.
uint64_t mix(uint64_t a, uint64_t b, uint64_t c) {
  uint64_t sum = a + b;
  return (sum << 40 | sum >> 24) + c;
}

// The carry comes from another block, 12 gate levels after the rest.
uint64_t late_carry(uint64_t a, uint64_t b, uint8_t carry) {
  return (a << 1 | (IGEF_ARRIVAL(carry, 12) & 1)) + b;
}
