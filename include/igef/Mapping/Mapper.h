//===- Mapper.h - Have ABC choose the cells ---------------------*- C++ -*-===//

#ifndef IGEF_MAPPING_MAPPER_H
#define IGEF_MAPPING_MAPPER_H

#include "igef/Mapping/CellNetlist.h"

#include <chrono>

namespace igef {

/// No one way is best for all circuits and libraries.
enum class MapStyle : uint8_t {
  Restructured, ///< For few levels of cells, from other forms of the gates too.
  AsBuilt,      ///< The same from the gates as they are.
  ByLoad,       ///< For delay, by the tables and the number of readers.
  Small,        ///< For area.
};

class Mapper {
public:
  /// \p Program is ABC's; if it is empty, the usual names are looked for.
  static llvm::Expected<Mapper> create(CellLibrary Library,
                                       llvm::StringRef Program);

  const CellLibrary &library() const { return Library; }
  /// Maps, buffers and sizes. It may be called from several threads.
  llvm::Expected<CellNetlist> map(const ClockedNetlist &Module,
                                  MapStyle Style) const;
  /// Whether ABC proves that the two have the same outputs.
  llvm::Expected<bool> areEquivalent(const Netlist &A, const Netlist &B,
                                     std::chrono::duration<double> Limit) const;

private:
  Mapper(CellLibrary Library, std::string Program);

  CellLibrary Library;
  std::string Program;
  /// What ABC gets in place of the user's files.
  std::string PlainLibrary;
};

} // namespace igef

#endif // IGEF_MAPPING_MAPPER_H
