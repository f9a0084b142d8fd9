/*===- igef.h - Tell the IGEF pass about C and C++ code ---------*- C -*-===*\
|*
|* The macros change no result, with or without the plugin.
|*
\*===----------------------------------------------------------------------===*/

#ifndef IGEF_IGEF_H
#define IGEF_IGEF_H

#ifdef __clang__

/* The integer `value`, with the times at which its bits arrive: low bit first,
 * or one time for all.
 *
 *   return IGEF_ARRIVAL(late, 12) + IGEF_ARRIVAL(byte, 0, 0, 1, 1, 2, 2, 3, 3);
 */
#define IGEF_ARRIVAL(value, ...) IGEF_ARRIVAL_EXPANDED(value, __VA_ARGS__)
#define IGEF_ARRIVAL_EXPANDED(value, ...)                                      \
  __builtin_annotation((value), "igef-arrival=" #__VA_ARGS__)

/* Before a function: rewrite it, or leave it, whatever `functions` says. */
#define IGEF_ENABLE __attribute__((annotate("igef=on")))
#define IGEF_DISABLE __attribute__((annotate("igef=off")))

#else

#define IGEF_ARRIVAL(value, ...) (value)
#define IGEF_ENABLE
#define IGEF_DISABLE

#endif
#endif /* IGEF_IGEF_H */
