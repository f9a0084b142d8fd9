/* Linear interpolation in binary32.
 *
 *   igef-synth lerp.c --ports=declared -o lerp.v
 */
#include <math.h>

float lerp(float a, float b, float t) { return fmaf(t, b - a, a); }
