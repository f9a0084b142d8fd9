//===- RustNames.h - Rust's symbols as paths --------------------*- C++ -*-===//

#ifndef IGEF_SUPPORT_RUSTNAMES_H
#define IGEF_SUPPORT_RUSTNAMES_H

#include "llvm/ADT/StringRef.h"
#include <optional>
#include <string>

namespace igef {

/// "crate::module::function", for a symbol in either of rustc's two schemes.
std::optional<std::string> demangleRust(llvm::StringRef Symbol);

/// The name of the function, without its generic arguments.
llvm::StringRef lastPartOfRustPath(llvm::StringRef Path);

} // namespace igef

#endif // IGEF_SUPPORT_RUSTNAMES_H
