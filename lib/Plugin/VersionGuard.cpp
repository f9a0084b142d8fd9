//===- VersionGuard.cpp - Refuse the wrong LLVM ---------------------------===//
//
// In another major version of LLVM a plugin crashes or spins for ever, and its
// static constructors would do so first. This one runs before them.
//
//===----------------------------------------------------------------------===//

#include "llvm/Config/llvm-config.h"
#include <cstdio>
#include <cstdlib>
#include <dlfcn.h>

[[gnu::constructor(101)]] static void checkHostVersion() {
  // LLVM 15 and older have no such function.
  using GetVersion = void (*)(unsigned *, unsigned *, unsigned *);
  auto Get =
      reinterpret_cast<GetVersion>(dlsym(RTLD_DEFAULT, "LLVMGetVersion"));
  unsigned Major = 0;
  if (Get)
    Get(&Major, nullptr, nullptr);
  if (Major == LLVM_VERSION_MAJOR)
    return;
  std::fprintf(stderr,
               "error: igef: this plugin was built for LLVM %d but was loaded "
               "into %sLLVM %u; use opt-%d "
               "or clang-%d, or rebuild it with -DIGEF_LLVM_VERSION set to one "
               "from 19 to 22\n",
               LLVM_VERSION_MAJOR, Get ? "" : "a version before ",
               Get ? Major : 16, LLVM_VERSION_MAJOR, LLVM_VERSION_MAJOR);
  std::_Exit(2);
}
