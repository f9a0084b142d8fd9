//===- DelayModel.cpp - What a gate costs in time -------------------------===//

#include "igef/Support/DelayModel.h"
#include "ShippedModels.inc"
#include "igef/Support/CellLibrary.h"
#include "igef/Support/Error.h"
#include "igef/Support/TextFile.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/JSON.h"

using namespace llvm;

namespace igef {

constexpr int64_t FormatVersion = 1;
constexpr Time MaxGateDelay = 1'000'000;

static Error readDelay(const json::Object &Fields, StringRef Key, Time &Delay) {
  std::optional<double> Number = Fields.getNumber(Key);
  if (!Number)
    return makeError("\"" + Key + "\" needs a number, as in \"" + Key +
                     "\": 1.5");
  Expected<Time> T = makeTime(*Number);
  if (!T)
    return makeError("\"" + Key + "\" " + toString(T.takeError()));
  if (*T > MaxGateDelay)
    return makeError("\"" + Key +
                     "\" is above the limit of 10^6; use a larger unit");
  Delay = *T;
  return Error::success();
}

static Error checkKeys(const json::Object &Fields) {
  static constexpr StringLiteral Known[] = {
      "version", "description", "and", "or", "xor", "load", "unit"};
  std::vector<StringRef> Unknown;
  for (const auto &Field : Fields)
    if (!is_contained(Known, StringRef(Field.first)))
      Unknown.push_back(Field.first);
  if (Unknown.empty())
    return Error::success();
  return makeError(
      "unknown key \"" + *min_element(Unknown) +
      "\"; the keys are and, or, xor, load, unit, description and version");
}

DelayModel DelayModel::inLevels() const {
  DelayModel Levels = *this;
  Levels.Name.insert(0, "load-free ");
  Levels.And = Levels.Or = And + Load;
  Levels.Xor = hasFreeXor() ? 0 : Levels.And * 2;
  Levels.Load = 0;
  return Levels;
}

Expected<DelayModel> parseDelayModel(StringRef Json) {
  // The JSON parser recurses, and a model has no nesting at all.
  if (Json.count('[') + Json.count('{') > 64)
    return makeError("too many brackets; a delay model is one flat object");
  Expected<json::Value> Root = json::parse(Json);
  if (!Root)
    return inContext("not valid JSON", Root.takeError());
  const json::Object *Fields = Root->getAsObject();
  if (!Fields)
    return makeError(
        R"(expected an object such as {"and": 1, "or": 1, "xor": 2})");
  if (Fields->get("version") && Fields->getInteger("version") != FormatVersion)
    return makeError("this release reads only \"version\": 1");
  if (Error E = checkKeys(*Fields))
    return E;

  if (Fields->get("unit") && Fields->getString("unit") != "ps")
    return makeError(R"("unit" can only be "ps"; give the delays in those)");

  DelayModel Model;
  Model.IsInPicoseconds = Fields->get("unit");
  for (auto [Key, Delay] :
       {std::pair("and", &Model.And), std::pair("or", &Model.Or),
        std::pair("xor", &Model.Xor), std::pair("load", &Model.Load)}) {
    if (Delay == &Model.Load && !Fields->get(Key))
      continue;
    if (Error E = readDelay(*Fields, Key, *Delay))
      return E;
  }
  if (Model.And == 0 || Model.Or == 0)
    return makeError(R"("and" and "or" must be above 0)");
  return Model;
}

Expected<DelayModel> deriveDelayModel(StringRef Paths) {
  Expected<CellLibrary> Library = loadCellLibrary(Paths);
  if (!Library)
    return Library.takeError();
  DelayModel Model = Library->deriveModel();
  Model.Name = Paths.str();
  return Model;
}

Expected<DelayModel> loadDelayModel(StringRef NameOrPath) {
  for (const DelayModel &Model : {DelayModel::gate(), DelayModel::unit(),
                                  DelayModel::paper(), DelayModel::andDepth()})
    if (Model.Name == NameOrPath)
      return Model;
  if (NameOrPath.ends_with(".lib"))
    return deriveDelayModel(NameOrPath);
  const bool IsShipped = NameOrPath == "osu018";
  if (!IsShipped && !sys::fs::exists(NameOrPath))
    return makeError("'" + NameOrPath +
                     "' is neither a model nor a file; choose gate, unit, "
                     "paper, and-depth, osu018, a JSON file or a .lib file");
  Expected<std::string> Text =
      IsShipped ? std::string(Osu018Json) : readTextFile(NameOrPath);
  if (!Text)
    return Text.takeError();
  Expected<DelayModel> Model = parseDelayModel(*Text);
  if (!Model)
    return inContext(NameOrPath, Model.takeError());
  Model->Name = NameOrPath.str();
  return Model;
}

std::optional<long double> picosecondsIn(StringRef Unit) {
  return StringSwitch<std::optional<long double>>(Unit)
      .Case("fs", 1e-3L)
      .Case("ps", 1)
      .Case("ns", 1e3)
      .Case("us", 1e6)
      .Case("ms", 1e9)
      .Default(std::nullopt);
}

Expected<Time> parseTimeFor(const DelayModel &Model, StringRef Text) {
  Text = Text.trim();
  const std::optional<long double> Scale = picosecondsIn(Text.take_back(2));
  if (!Scale)
    return parseTime(Text);
  if (!Model.IsInPicoseconds)
    return makeError("'" + Text + "' has a unit, but the " + Model.Name +
                     " model has none; leave it out, or take a Liberty file or "
                     "the osu018 model");
  return parseScaledTime(Text.drop_back(2), *Scale);
}

} // namespace igef
