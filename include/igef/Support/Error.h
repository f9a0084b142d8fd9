//===- Error.h - Errors that a user can mend ------------------------------===//

#ifndef IGEF_SUPPORT_ERROR_H
#define IGEF_SUPPORT_ERROR_H

#include "llvm/ADT/Twine.h"
#include "llvm/Support/Error.h"

namespace igef {

inline llvm::Error makeError(const llvm::Twine &Message) {
  return llvm::createStringError(llvm::inconvertibleErrorCode(), Message);
}

/// Says where \p Cause arose: "Context: cause". Its error code stays.
inline llvm::Error inContext(const llvm::Twine &Context, llvm::Error Cause) {
  return llvm::handleErrors(
      std::move(Cause), [&](const llvm::ErrorInfoBase &Info) {
        return llvm::createStringError(Info.convertToErrorCode(),
                                       Context + ": " + Info.message());
      });
}

} // namespace igef

#endif // IGEF_SUPPORT_ERROR_H
