/* Kernels from signal processing, hashing, graphics, networking and control, written without
   regard to the pass: a check that the gains on pass.c carry over. downstream.py measures them. */
#include <stdbool.h>
#include <stdint.h>

static inline uint64_t rotl64(uint64_t x, int n) { return x << n | x >> (64 - n); }
static inline int32_t clamp(int32_t x, int32_t low, int32_t high) {
  return x < low ? low : x > high ? high : x;
}
static inline int32_t add_saturated(int32_t a, int32_t b) {
  int64_t sum = (int64_t)a + b;
  return sum > INT32_MAX ? INT32_MAX : sum < INT32_MIN ? INT32_MIN : sum;
}

/* A low-pass biquad in direct form I, with Q14 coefficients. */
int32_t biquad(const int16_t x[3], int32_t y1, int32_t y2) {
  int64_t sum = 1105 * (x[0] + 2 * x[1] + x[2]);
  sum += (int64_t)18727 * y1 - (int64_t)6763 * y2;
  return (sum + (1 << 13)) >> 14;
}

/* Four channels onto one bus, saturating after each. */
int32_t mix_channels(const int32_t channel[4]) {
  int32_t bus = channel[0];
  for (int i = 1; i < 4; i++) bus = add_saturated(bus, channel[i]);
  return bus;
}

/* The even half of JPEG's inverse DCT of 8 points. */
void idct_even(int32_t v[4]) {
  int32_t z = (v[1] + v[3]) * 4433;
  int32_t low = z - v[3] * 15137, high = z + v[1] * 6270;
  int32_t sum = (v[0] + v[2]) * 8192 + 1024, difference = (v[0] - v[2]) * 8192 + 1024;
  v[0] = (sum + high) >> 11, v[3] = (sum - high) >> 11;
  v[1] = (difference + low) >> 11, v[2] = (difference - low) >> 11;
}

void sip_round(uint64_t v[4]) {
  v[0] += v[1], v[1] = rotl64(v[1], 13) ^ v[0], v[0] = rotl64(v[0], 32);
  v[2] += v[3], v[3] = rotl64(v[3], 16) ^ v[2];
  v[0] += v[3], v[3] = rotl64(v[3], 21) ^ v[0];
  v[2] += v[1], v[1] = rotl64(v[1], 17) ^ v[2], v[2] = rotl64(v[2], 32);
}

/* The last step of MurmurHash3. */
uint32_t murmur_finish(uint32_t h) {
  h = (h ^ h >> 16) * 0x85ebca6b;
  h = (h ^ h >> 13) * 0xc2b2ae35;
  return h ^ h >> 16;
}

/* Adds a block to Poly1305's accumulator, in limbs of 26 bits, and propagates the carries. */
void poly_carry(uint32_t *restrict h, const uint32_t *restrict block) {
  uint32_t carry = 0;
  for (int i = 0; i < 5; i++) {
    uint32_t limb = h[i] + block[i] + carry;
    h[i] = limb & 0x3ffffff, carry = limb >> 26;
  }
  h[0] += 5 * carry;
  h[1] += h[0] >> 26, h[0] &= 0x3ffffff;
}

/* Twice the signed area of a triangle: the edge function of a rasterizer. */
int32_t edge(int16_t ax, int16_t ay, int16_t bx, int16_t by, int16_t px, int16_t py) {
  return (bx - ax) * (py - ay) - (by - ay) * (px - ax);
}

/* The checksum of UDP over its IPv4 pseudo-header, its header and eight bytes of data. */
uint16_t udp_checksum(uint32_t source, uint32_t target, uint32_t ports, const uint32_t data[2],
                      uint16_t length) {
  uint64_t sum = (uint64_t)source + target + ports + data[0] + data[1] + 2 * length + 17;
  sum = (sum & 0xffffffff) + (sum >> 32);
  sum = (sum & 0xffff) + (sum >> 16);
  sum = (sum & 0xffff) + (sum >> 16);
  return ~(sum + (sum >> 16));
}

/* The kernels from here to isqrt keep their branches or loops after clang -O2. */

/* TCP's retransmission timeout after a new sample, in the fixed point of Van Jacobson. */
uint32_t tcp_timeout(uint32_t mean8, uint32_t deviation4, uint32_t sample, uint32_t floor) {
  if (mean8 == 0) return 3 * sample;
  int32_t error = sample - (mean8 >> 3);
  mean8 += error;
  if (error < 0) {
    error = -error - (deviation4 >> 2);
    if (error > 0) error >>= 3;
  } else {
    error -= deviation4 >> 2;
  }
  deviation4 += error;
  return (mean8 >> 3) + (deviation4 > floor ? deviation4 : floor);
}

/* A PI controller with a dead band, which falls back on fixed PD gains far from its target. */
int32_t servo(int16_t target, int16_t position, int16_t last, int32_t integral, uint8_t kp,
              uint8_t ki) {
  int32_t error = target - position, drive;
  if (error > -4 && error < 4) return 0;
  if (error > 2000 || error < -2000)
    drive = 180 * error - 75 * (position - last);
  else
    drive = kp * error + ki * ((integral >> 12) + error);
  return clamp(drive >> 4, -100000, 100000);
}

/* A sample between pixels, by the interpolation filter that a video codec picks. */
uint8_t interpolate(uint8_t filter, uint8_t a, uint8_t b, uint8_t c, uint8_t d, uint8_t e,
                    uint8_t f) {
  int32_t value;
  switch (filter) {
  case 0: return c;
  case 1: value = (c + d + 1) >> 1; break;
  case 2: value = (9 * (c + d) - b - e + 8) >> 4; break;
  case 3: value = (-4 * b + 53 * c + 18 * d - 3 * e + 32) >> 6; break;
  default: value = (a - 5 * b + 20 * c + 20 * d - 5 * e + f + 16) >> 5;
  }
  return clamp(value, 0, 255);
}

/* How many retries, each waiting half as long again as the last, end before a deadline. */
uint32_t retries(uint32_t now, uint32_t wait, uint32_t jitter, uint32_t deadline) {
  uint32_t count;
  for (count = 0; count < 6; count++) {
    now += wait + (jitter >> 4 * count & 15);
    if ((int32_t)(now - deadline) > 0) break;
    wait += wait >> 1;
  }
  return count;
}

/* The lightweight cipher Speck32/64: 22 rounds, with the key schedule beside them. */
uint32_t speck32(uint32_t block, uint64_t key) {
  uint16_t x = block >> 16, y = block, k = key, l0 = key >> 16, l1 = key >> 32, l2 = key >> 48;
  for (uint16_t round = 0; round < 22; round++) {
    x = ((uint16_t)(x >> 7 | x << 9) + y) ^ k;
    y = (uint16_t)(y << 2 | y >> 14) ^ x;
    uint16_t next = ((uint16_t)(l0 >> 7 | l0 << 9) + k) ^ round;
    k = (uint16_t)(k << 2 | k >> 14) ^ next;
    l0 = l1, l1 = l2, l2 = next;
  }
  return (uint32_t)x << 16 | y;
}

/* A square root, digit by digit, which stops once nothing remains. */
uint32_t isqrt(uint32_t x) {
  uint32_t root = 0;
  for (int i = 15; i >= 0; i--) {
    uint32_t trial = (root << (i + 1)) + (1u << 2 * i);
    if (x >= trial) x -= trial, root |= 1u << i;
    if (x == 0) break;
  }
  return root;
}

/* The rest have little arithmetic to gain on. */

uint64_t xoroshiro(uint64_t s[2]) {
  uint64_t result = s[0] + s[1], mixed = s[0] ^ s[1];
  s[0] = rotl64(s[0], 24) ^ mixed ^ mixed << 16, s[1] = rotl64(mixed, 37);
  return result;
}

/* Whether a sequence number, in network byte order, lies in the receive window. */
bool in_window(uint32_t sequence, uint32_t next, uint16_t window, uint8_t scale) {
  return __builtin_bswap32(sequence) - next < (uint32_t)window << (scale & 15);
}

uint32_t hamming(uint64_t a, uint64_t b) { return __builtin_popcountll(a ^ b); }
