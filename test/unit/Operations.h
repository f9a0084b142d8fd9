//===- Operations.h - Every integer operation, as IR text -----------------===//

#ifndef IGEF_TEST_UNIT_OPERATIONS_H
#define IGEF_TEST_UNIT_OPERATIONS_H

#include "llvm/ADT/StringExtras.h"

namespace igef::test {

/// Bodies that compute %r from %a, %b and %c, all of type T. W is the width.
inline std::vector<std::string> everyOperation(unsigned Width) {
  std::vector<std::string> Bodies;
  for (std::string Op :
       {"add",     "add nsw",    "add nuw",    "sub",         "sub nsw",
        "sub nuw", "mul",        "mul nsw",    "mul nuw",     "udiv",
        "sdiv",    "udiv exact", "sdiv exact", "urem",        "srem",
        "shl",     "shl nsw",    "shl nuw",    "lshr",        "lshr exact",
        "ashr",    "and",        "or",         "or disjoint", "xor"})
    Bodies.push_back("%r = " + Op + " T %a, %b");
  for (std::string Op :
       {"eq", "ne", "ult", "ule", "ugt", "uge", "slt", "sle", "sgt", "sge"})
    Bodies.push_back("%t = icmp " + Op +
                     " T %a, %b\n%r = select i1 %t, T %c, T %a");
  for (std::string Op : {"umin", "umax", "smin", "smax", "uadd.sat", "sadd.sat",
                         "usub.sat", "ssub.sat"})
    Bodies.push_back("%r = call T @llvm." + Op + ".T(T %a, T %b)");
  for (std::string Op : {"uadd", "sadd", "usub", "ssub", "umul", "smul"})
    Bodies.push_back(
        "%p = call {T, i1} @llvm." + Op +
        ".with.overflow.T(T %a, T %b)\n%v = extractvalue {T, i1} %p, 0\n"
        "%t = extractvalue {T, i1} %p, 1\n%w = sext i1 %t to T\n%r = xor T %v, "
        "%w");
  for (std::string Op : {"ctlz", "cttz", "abs"})
    Bodies.push_back("%r = call T @llvm." + Op + ".T(T %a, i1 false)");
  for (std::string Op : {"ctpop", "bitreverse", Width % 16 ? "ctpop" : "bswap"})
    Bodies.push_back("%r = call T @llvm." + Op + ".T(T %a)");
  for (std::string Op : {"fshl", "fshr"})
    Bodies.push_back("%r = call T @llvm." + Op + ".T(T %a, T %b, T %c)");
  for (std::string Op : {"scmp", "ucmp"})
    Bodies.push_back("%r = call T @llvm." + Op + ".T.T(T %a, T %b)");
  for (std::string Op : {"sext", "zext"})
    Bodies.push_back(
        "%x = trunc T %a to i2\n%y = trunc T %b to i2\n%u = " + Op +
        " i2 %x to T\n%v = " + Op + " i2 %y to T\n%r = mul T %u, %v");
  return Bodies;
}

/// \p Text with the type of that width for each T.
inline std::string withType(llvm::StringRef Text, unsigned Width) {
  return llvm::join(llvm::to_vector(llvm::split(Text, 'T')),
                    "i" + llvm::utostr(Width));
}

/// The function @f of one of those bodies.
inline std::string functionOf(const std::string &Body, unsigned Width) {
  return withType("define T @f(T noundef %a, T noundef %b, T noundef %c) {\n" +
                      Body + "\nret T %r\n}",
                  Width);
}

} // namespace igef::test

#endif // IGEF_TEST_UNIT_OPERATIONS_H
