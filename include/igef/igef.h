/*===- igef.h - Tell the IGEF pass about C and C++ code ---------*- C -*-===*\
|*
|* The macros change no result, with or without the plugin.
|*
\*===----------------------------------------------------------------------===*/

#ifndef IGEF_IGEF_H
#define IGEF_IGEF_H

#ifndef __clang__

#define IGEF_ARRIVAL(value, ...) (value)
#define IGEF_ENABLE
#define IGEF_DISABLE

#else

/* `value`, with the times at which its bits arrive: low bit first, or one time
 * for all. Anything but an integer or an enum passes through untimed.
 *
 *   return IGEF_ARRIVAL(late, 12) + IGEF_ARRIVAL(byte, 0, 0, 1, 1, 2, 2, 3, 3);
 */
#define IGEF_ARRIVAL(value, ...) IGEF_ARRIVAL_EXPANDED(value, __VA_ARGS__)
#define IGEF_ARRIVAL_EXPANDED(value, ...)                                      \
  IGEF_MARK((value), "igef-arrival=" #__VA_ARGS__)

/* Before a function: rewrite it, or leave it, whatever `functions` says. */
#define IGEF_ENABLE __attribute__((annotate("igef=on")))
#define IGEF_DISABLE __attribute__((annotate("igef=off")))

/* The rest hides how __builtin_annotation differs from its operand: it takes
 * only integers, is no constant expression, and forgets that a bit-field is
 * promoted to int. The operand is named often, but evaluated once. */
#pragma clang system_header

#if !defined(__cplusplus) || __cplusplus < 201103L

/* The classes of integer, char, enum, bool and _BitInt. */
#define IGEF_IS_INTEGER(v) (0x4001E >> (__builtin_classify_type(v) & 31) & 1)
#define IGEF_MARK(v, text)                                                     \
  __builtin_choose_expr(                                                       \
      __builtin_constant_p(v) || !IGEF_IS_INTEGER(v), v,                       \
      IGEF_MARK_INTEGER(__builtin_choose_expr(IGEF_IS_INTEGER(v), v, 0),       \
                        text))
/* A type below int is promoted later, whether it is a bit-field or not. */
#define IGEF_MARK_INTEGER(v, text)                                             \
  __builtin_choose_expr(                                                       \
      sizeof(+v) > sizeof((void)0, v),                                         \
      __builtin_annotation(((void)0, v), text),                                \
      (__typeof__(+v))__builtin_annotation(((void)0, v), text))

#else

extern "C++" {
namespace igef_detail {

/* What to do with a value of type T. An untimed lvalue has a reference type. */
template <class T, bool = __is_integral(T), bool = __is_enum(T)> struct Kind {
  static constexpr bool IsTimed = false;
};
template <class T> struct Kind<T, true, false> {
  static constexpr bool IsTimed = true;
  using Integer = T;
  /* An operand that makes ?: promote the other one. */
  using Promoter = int;
};
template <class T> struct Kind<T, false, true> {
  static constexpr bool IsTimed = true;
  using Integer = __underlying_type(T);
  using Promoter = T;
};
template <bool, class T> struct If {};
template <class T> struct If<true, T> {
  using Type = T;
};
template <class T, class Result>
using IfUntimed = typename If<!Kind<__remove_cvref(T)>::IsTimed, Result>::Type;

/* Value has the type of the operand, and is promoted as that is. */
template <class T, int Bits = 0> struct Result {
  T Value : Bits;
};
template <class T> struct Result<T, 0> {
  T Value;
};

template <class T>
constexpr typename Kind<T>::Promoter promoterFor(T) noexcept {
  return {};
}
template <class T> constexpr IfUntimed<T, T &&> promoterFor(T &&Value) {
  return static_cast<T &&>(Value);
}

/* Only a narrow bit-field is promoted to another type than a plain T. */
template <class T, class Promoted, class Promoter = typename Kind<T>::Promoter>
constexpr Result<T, __is_same(Promoted, decltype(true ? T() : Promoter()))
                        ? 0
                        : 8 * sizeof(int) -
                              (__is_signed(Promoted) && !__is_signed(T))> *
resultFor(T, Promoted) noexcept {
  return nullptr;
}
template <class T, class Same>
constexpr IfUntimed<T, Result<T> *> resultFor(T &&, Same &&) {
  return nullptr;
}

template <class T, int Bits>
constexpr bool isMarked(Result<T, Bits> *) noexcept {
  return Kind<T>::IsTimed && !__builtin_is_constant_evaluated();
}

template <class T>
constexpr typename Kind<T>::Integer toInteger(T Value) noexcept {
  return static_cast<typename Kind<T>::Integer>(Value);
}
template <class T> constexpr IfUntimed<T, int> toInteger(T &&) { return 0; }

template <class T, int Bits>
constexpr Result<T, Bits>
fromInteger(Result<T, Bits> *, typename Kind<T>::Integer Value) noexcept {
  return {static_cast<T>(Value)};
}
template <class T>
constexpr IfUntimed<T, Result<T>> fromInteger(Result<T> *Never, int) {
  return {static_cast<T &&>(Never->Value)};
}

template <class T, int Bits>
constexpr Result<T, Bits>
unmarked(Result<T, Bits> *,
         typename If<true, T>::Type Value) noexcept(Kind<T>::IsTimed) {
  return {static_cast<T &&>(Value)};
}

} // namespace igef_detail
}

/* A null pointer that carries the type. A lambda may not stand in decltype. */
#define IGEF_RESULT(v)                                                         \
  (true ? nullptr                                                              \
        : ::igef_detail::resultFor(v,                                          \
                                   true ? v : ::igef_detail::promoterFor(v)))
#define IGEF_MARK(v, text)                                                     \
  (::igef_detail::isMarked(IGEF_RESULT(v)) && !__builtin_constant_p(v)         \
       ? ::igef_detail::fromInteger(                                           \
             IGEF_RESULT(v),                                                   \
             __builtin_annotation(::igef_detail::toInteger(v), text))          \
       : ::igef_detail::unmarked(IGEF_RESULT(v), v))                           \
      .Value

#endif
#endif
#endif /* IGEF_IGEF_H */
