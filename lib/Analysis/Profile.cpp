//===- Profile.cpp - The arrival times of one value -----------------------===//

#include "igef/Analysis/ArrivalModel.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace igef {

Profile constantProfile(const APInt &Value) {
  Profile Word;
  for (unsigned Bit = 0; Bit < Value.getBitWidth(); ++Bit)
    Word.push_back(BitArrival::constant(Value[Bit]));
  return Word;
}

Profile invert(ProfileRef Word) {
  Profile Result;
  for (BitArrival Bit : Word)
    Result.push_back(~Bit);
  return Result;
}

Profile resize(ProfileRef Word, size_t Width, bool Signed) {
  Profile Result = Word.take_front(Width);
  Result.resize(Width, Signed ? Word.back() : BitArrival::constant(false));
  return Result;
}

Profile withoutConstants(Profile Word) {
  for (BitArrival &Bit : Word)
    Bit = std::max(Bit.time(), Time(0));
  return Word;
}

Time latest(ProfileRef Word) {
  Time Latest = Time::constant();
  for (BitArrival Bit : Word)
    Latest = std::max(Latest, Bit.time());
  return Latest;
}

Time earliest(ProfileRef Word) {
  Time Earliest = Time::never();
  for (BitArrival Bit : Word)
    if (!Bit.isConstant())
      Earliest = std::min(Earliest, Bit.time());
  return Earliest;
}

void delay(Profile &Word, Time Delay) {
  for (BitArrival &Bit : Word)
    if (!Bit.isConstant())
      Bit = Bit.time() + Delay;
}

std::optional<APInt> constantValue(ProfileRef Word) {
  APInt Value(Word.size(), 0);
  for (auto [Index, Bit] : enumerate(Word)) {
    if (!Bit.isConstant())
      return std::nullopt;
    Value.setBitVal(Index, Bit.isOne());
  }
  return Value;
}

Time skew(ProfileRef A, ProfileRef B) {
  Time First = Time::never(), Last = 0;
  for (auto [X, Y] : zip_equal(A, B)) {
    Time Later = std::max(X.time(), Y.time());
    if (Later.isConstant())
      continue;
    First = std::min(First, Later);
    Last = std::max(Last, Later);
  }
  return First.isNever() ? 0 : Last - First;
}

void printProfile(raw_ostream &OS, ProfileRef Word) {
  ListSeparator Space(" ");
  while (!Word.empty()) {
    BitArrival First = Word.front();
    size_t Count =
        Word.take_while([&](BitArrival Bit) { return Bit == First; }).size();
    OS << Space
       << (First.isConstant() ? (First.isOne() ? "=1" : "=0")
                              : First.time().str());
    if (Count > 1)
      OS << 'x' << Count;
    Word = Word.drop_front(Count);
  }
}

} // namespace igef
