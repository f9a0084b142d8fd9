/* One step of an accumulator, with a struct on either side.
 *
 *   igef-synth ports.c --ports=declared -o step.v
 */
#include <stdbool.h>

struct request {
  bool subtracts;
  _BitInt(12) operand;
};

struct reply {
  _BitInt(34) total;
  bool is_negative;
};

struct reply step(_BitInt(33) total, struct request next) {
  _BitInt(34) wide = total;
  wide = next.subtracts ? wide - next.operand : wide + next.operand;
  return (struct reply){wide, wide < 0};
}
