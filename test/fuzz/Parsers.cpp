//===- Parsers.cpp - libFuzzer on the parsers of this project -------------===//

#include "igef/Options/Options.h"
#include "igef/Support/CellLibrary.h"
#include "igef/Support/ProfileFile.h"
#include <cstdlib>

using namespace llvm;
using namespace igef;

static void fuzzOptions(StringRef Text) {
  // A model may name any file of this machine.
  Options Parsed, Again;
  if (Text.contains("model") || Text.contains("liberty") ||
      errorToBool(Parsed.parse(Text)))
    return;
  Parsed.selectsFunction("_ZN2ns1fEi");
  if (errorToBool(Again.parse(Parsed.str())) || Again.str() != Parsed.str())
    std::abort();
}

static void fuzzTimes(StringRef Text) {
  for (Time T : expectedToStdOptional(parseTimeList(Text, 3))
                    .value_or(std::vector<Time>()))
    if (T < 0 || cantFail(parseTime(T.str())) != T)
      std::abort();
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  StringRef Text(reinterpret_cast<const char *>(Data), Size);
  fuzzOptions(Text);
  fuzzTimes(Text);
  consumeError(parseProfile(Text).takeError());
  consumeError(parseDelayModel(Text).takeError());
  CellLibrary Library;
  consumeError(parseLiberty("library(l){" + Text.str() + "}", Library));
  return 0;
}
