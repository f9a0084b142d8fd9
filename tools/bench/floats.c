// Floating point as a user writes it.
#include <math.h>

float add32(float a, float b) { return a + b; }
float multiply32(float a, float b) { return a * b; }
float divide32(float a, float b) { return a / b; }
float root32(float a) { return sqrtf(a); }
float fused32(float a, float b, float c) { return fmaf(a, b, c); }
_Bool less32(float a, float b) { return a < b; }
double add64(double a, double b) { return a + b; }
double multiply64(double a, double b) { return a * b; }
double divide64(double a, double b) { return a / b; }
double root64(double a) { return sqrt(a); }
_Float16 add16(_Float16 a, _Float16 b) { return a + b; }
_Float16 multiply16(_Float16 a, _Float16 b) { return a * b; }
