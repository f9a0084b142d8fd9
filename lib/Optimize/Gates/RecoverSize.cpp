//===- RecoverSize.cpp - Fewer gates, where there is slack ----------------===//
//
// Around each gate lies a window: a few leaves, and the gates that are
// functions of those. If the gate equals one of them, or a gate or two on them,
// then what only it has needed can go.
//
//===----------------------------------------------------------------------===//

#include "../Cost.h"
#include "GateSteps.h"

#include <bitset>

using namespace llvm;

namespace igef {
namespace {

constexpr unsigned MaxLeaves = 8, MaxInner = 40, MaxWindow = 80;
/// How many readers of a gate, and how many factors of the root, are tried.
constexpr unsigned MaxReaders = 12, MaxFactors = 24;
using Function = std::bitset<1 << MaxLeaves>;

/// A signal of the window.
struct Neighbour {
  Signal S;
  Function Value;
  Time At;
};

/// A, A op B, or A op (B op C).
struct Rebuild {
  SmallVector<Signal, 3> Inputs;
  Gate::Kind Outer = Gate::And, Inner = Gate::And;
  bool InvertsOuter = false, InvertsInner = false;
};

class SizeRecoverer {
public:
  SizeRecoverer(const GateGraph &Graph, ArrayRef<Time> Due);

  Patchwork run();

private:
  struct Node {
    Time At;
    uint32_t Uses = 0;
    /// The root of the last window that it was in, and its place there.
    uint32_t Window = 0;
    uint32_t Place = 0;
    SmallVector<uint32_t, 2> Readers = {};
  };

  std::array<Signal, 2> inputsOf(uint32_t Id) const {
    return {Work.current(Work[Id].A), Work.current(Work[Id].B)};
  }
  bool mayChange(uint32_t Id) const {
    return Id >= Required.size() || Graph.mayChange(Id);
  }
  Time delayOf(Gate::Kind Op) const {
    return Op == Gate::Xor ? Model.Xor : std::min(Model.And, Model.Or);
  }
  void enter(uint32_t Id, Time Delay);
  void findLeaves();
  Function valueOf(uint32_t Id);
  void fillWindow();
  unsigned addUses(uint32_t Id, int Step, bool StopsAtLeaves);
  std::optional<Rebuild> findRebuild(unsigned Saved, Time Due);
  std::optional<Rebuild> findProduct(const Function &Wanted, unsigned Saved,
                                     Time Due);
  std::optional<Rebuild> findXor(const Function &Wanted, unsigned Saved,
                                 Time Due);
  void visitRoot();

  const GateGraph &Graph;
  const DelayModel &Model;
  const TimingView Times;
  const std::vector<Time> Required;
  Patchwork Work;
  std::vector<Node> Nodes;
  std::array<Function, MaxLeaves> Variables;

  uint32_t Root = 0;
  SmallVector<uint32_t, MaxLeaves + 2> Leaves;
  std::vector<Neighbour> Window;
};

} // namespace

constexpr uint32_t Unplaced = UINT32_MAX;

SizeRecoverer::SizeRecoverer(const GateGraph &Graph, ArrayRef<Time> Due)
    : Graph(Graph), Model(Graph.Gates.model()), Times(Graph.timing()),
      Required(Times.required(Due)), Work(Graph) {
  for (Time At : Times.arrivals())
    Nodes.push_back({At});
  for (Signal S : Graph.Outputs)
    ++Nodes[S.gate()].Uses;
  for (size_t Id = Nodes.size(); Id-- > 0;)
    if (Nodes[Id].Uses && Work[Id].isLogic())
      for (Signal Input : inputsOf(Id))
        ++Nodes[Input.gate()].Uses;
  for (auto [Leaf, Value] : enumerate(Variables))
    for (size_t Row = 0; Row < Value.size(); ++Row)
      Value[Row] = Row >> Leaf & 1;
}

/// Times a gate whose inputs are final, and lets windows find it.
void SizeRecoverer::enter(uint32_t Id, Time Delay) {
  const auto [A, B] = inputsOf(Id);
  const Time Inputs = std::max(Nodes[A.gate()].At, Nodes[B.gate()].At);
  Nodes[Id].At =
      (Id < Required.size() ? Work[Id].readyAfter(Inputs) : Inputs) + Delay;
  if (!Work[Id].isWire())
    for (Signal Input : {A, B})
      Nodes[Input.gate()].Readers.push_back(Id);
}

/// Opens the leaf that adds the fewest others, so paths that meet again are in.
void SizeRecoverer::findLeaves() {
  Leaves = {Root};
  Nodes[Root].Window = Root;
  Nodes[Root].Place = Unplaced;
  for (unsigned Inner = 0; Inner < MaxInner; ++Inner) {
    uint32_t *Best = nullptr;
    unsigned Fewest = MaxLeaves + 2 - Leaves.size();
    for (uint32_t &Leaf : Leaves) {
      if (!Work[Leaf].isLogic() || !mayChange(Leaf))
        continue;
      const unsigned Added = count_if(inputsOf(Leaf), [&](Signal S) {
        return Nodes[S.gate()].Window != Root;
      });
      if (Added < Fewest ||
          (Best && Added == Fewest && Nodes[Leaf].At > Nodes[*Best].At)) {
        Fewest = Added;
        Best = &Leaf;
      }
    }
    if (!Best)
      return;
    const std::array<Signal, 2> Inputs = inputsOf(*Best);
    Leaves.erase(Best);
    for (Signal S : Inputs)
      if (Node &N = Nodes[S.gate()]; N.Window != Root) {
        N.Window = Root;
        N.Place = Unplaced;
        Leaves.push_back(S.gate());
      }
  }
}

Function SizeRecoverer::valueOf(uint32_t Id) {
  if (Nodes[Id].Place != Unplaced)
    return Window[Nodes[Id].Place].Value;
  const auto [A, B] = inputsOf(Id);
  Function X = valueOf(A.gate()), Y = valueOf(B.gate());
  if (A.isInverted())
    X.flip();
  if (B.isInverted())
    Y.flip();
  const Gate::Kind Op = Work[Id].Op;
  Nodes[Id].Place = Window.size();
  Window.push_back({{Id, false},
                    Op == Gate::And  ? X & Y
                    : Op == Gate::Or ? X | Y
                                     : X ^ Y,
                    Nodes[Id].At});
  return Window.back().Value;
}

/// The leaves, the gates between them and the root, and their other readers.
void SizeRecoverer::fillWindow() {
  Window.clear();
  for (auto [Leaf, Value] : zip(Leaves, Variables)) {
    Nodes[Leaf].Place = Window.size();
    Window.push_back(
        {{Leaf, false}, Leaf ? Value : Function(), Nodes[Leaf].At});
  }
  valueOf(Root);
  for (size_t Next = 0; Next < Window.size() && Window.size() < MaxWindow;
       ++Next)
    for (uint32_t Reader :
         ArrayRef(Nodes[Window[Next].S.gate()].Readers).take_back(MaxReaders))
      if (Node &N = Nodes[Reader];
          N.Uses && N.Window != Root && all_of(inputsOf(Reader), [&](Signal S) {
            return Nodes[S.gate()].Window == Root;
          })) {
        N.Window = Root;
        N.Place = Unplaced;
        valueOf(Reader);
      }
}

/// Counts the inputs of a gate as used once more or once less, and so on down.
/// Returns the size of what comes into use or goes out of it.
unsigned SizeRecoverer::addUses(uint32_t Id, int Step, bool StopsAtLeaves) {
  unsigned Size = 0;
  for (SmallVector<uint32_t, 16> Stack = {Id}; !Stack.empty();) {
    const uint32_t Top = Stack.pop_back_val();
    Size += sizeOf(Work[Top].Op, Model);
    for (Signal S : inputsOf(Top)) {
      Nodes[S.gate()].Uses += Step;
      if (Nodes[S.gate()].Uses == (Step > 0) && Work[S.gate()].isLogic() &&
          !(StopsAtLeaves && is_contained(Leaves, S.gate())))
        Stack.push_back(S.gate());
    }
  }
  return Size;
}

std::optional<Rebuild> SizeRecoverer::findProduct(const Function &Wanted,
                                                  unsigned Saved, Time Due) {
  const Time Step = delayOf(Gate::And);
  SmallVector<Neighbour, MaxFactors> Factors;
  for (const Neighbour &N : Window) {
    if (N.At + Step > Due || Factors.size() == MaxFactors)
      continue;
    if ((Wanted & ~N.Value).none())
      Factors.push_back(N);
    else if ((Wanted & N.Value).none())
      Factors.push_back({~N.S, ~N.Value, N.At});
  }
  for (auto [Index, A] : enumerate(Factors))
    for (const Neighbour &B : ArrayRef(Factors).take_front(Index))
      if ((A.Value & B.Value) == Wanted)
        return Rebuild{{A.S, B.S}};
  if (Saved <= 2 * SizeOfAnd)
    return std::nullopt;

  SmallVector<Neighbour, MaxFactors> Terms;
  for (const Neighbour &A : Factors) {
    for (auto [Index, B] : enumerate(Factors))
      for (const Neighbour &C : ArrayRef(Factors).take_front(Index))
        if (C.At + Step * 2 <= Due && B.At + Step * 2 <= Due &&
            (A.Value & B.Value & C.Value) == Wanted)
          return Rebuild{{A.S, B.S, C.S}};
    // In A & (B | C), neither term may hold where only A does.
    const Function Excess = A.Value & ~Wanted;
    Terms.clear();
    for (const Neighbour &N : Window) {
      if (N.At + Step * 2 > Due || Terms.size() == MaxFactors)
        continue;
      if ((N.Value & Excess).none())
        Terms.push_back(N);
      else if ((~N.Value & Excess).none())
        Terms.push_back({~N.S, ~N.Value, N.At});
    }
    for (auto [Index, B] : enumerate(Terms))
      for (const Neighbour &C : ArrayRef(Terms).take_front(Index))
        if ((Wanted & ~(B.Value | C.Value)).none())
          return Rebuild{{A.S, ~B.S, ~C.S}, Gate::And, Gate::And, false, true};
  }
  return std::nullopt;
}

std::optional<Rebuild> SizeRecoverer::findXor(const Function &Wanted,
                                              unsigned Saved, Time Due) {
  const Time Step = Graph.HasSplitXors ? delayOf(Gate::And) * 2 : Model.Xor;
  const unsigned Size =
      Graph.HasSplitXors ? 3 * SizeOfAnd : sizeOf(Gate::Xor, Model);
  if (Saved <= Size)
    return std::nullopt;
  auto Find = [&](const Function &Value, size_t End,
                  Time By) -> std::optional<Signal> {
    const Function Complement = ~Value;
    for (const Neighbour &N : ArrayRef(Window).take_front(End))
      if (N.At <= By && (N.Value == Value || N.Value == Complement))
        return N.S.invertedIf(N.Value != Value);
    return std::nullopt;
  };
  for (auto [Index, A] : enumerate(Window))
    if (A.At + Step <= Due)
      if (const std::optional<Signal> B =
              Find(Wanted ^ A.Value, Index, Due - Step))
        return Rebuild{{A.S, *B}, Gate::Xor};
  // Two XORs in place of an AND pay only where they are free.
  constexpr size_t MaxForTwo = 24;
  const ArrayRef<Neighbour> Near = ArrayRef(Window).take_front(MaxForTwo);
  if (Model.hasFreeXor() && Saved >= SizeOfAnd)
    for (auto [Index, A] : enumerate(Near))
      for (auto [Lower, B] : enumerate(Near.take_front(Index)))
        if (std::max(A.At, B.At) <= Due)
          if (const std::optional<Signal> C =
                  Find(Wanted ^ A.Value ^ B.Value, Lower, Due))
            return Rebuild{{A.S, B.S, *C}, Gate::Xor, Gate::Xor};
  return std::nullopt;
}

std::optional<Rebuild> SizeRecoverer::findRebuild(unsigned Saved, Time Due) {
  const Function Wanted = valueOf(Root);
  // What goes with the root is no use to it, unless it is its equal.
  for (const Neighbour &N : Window)
    if (N.S.gate() != Root && N.At <= Due &&
        (N.Value == Wanted || N.Value == ~Wanted))
      return Rebuild{{N.S.invertedIf(N.Value != Wanted)}};
  if (Wanted.none() || Wanted.all())
    return Rebuild{{Signal::constant(Wanted.all())}};
  erase_if(Window, [&](const Neighbour &N) {
    return N.S.gate() == Root ||
           (!Nodes[N.S.gate()].Uses && !is_contained(Leaves, N.S.gate()));
  });
  std::optional<Rebuild> Found;
  if (Model.hasFreeXor())
    Found = findXor(Wanted, Saved, Due);
  for (bool Invert : {false, true}) {
    if (Found || Saved <= SizeOfAnd)
      break;
    Found = findProduct(Invert ? ~Wanted : Wanted, Saved, Due);
    if (Found)
      Found->InvertsOuter = Invert;
  }
  return Found || Model.hasFreeXor() ? Found : findXor(Wanted, Saved, Due);
}

void SizeRecoverer::visitRoot() {
  findLeaves();
  fillWindow();
  const unsigned Saved = addUses(Root, -1, true);
  const Time Load = Times.load(Root);
  const std::optional<Rebuild> Found =
      findRebuild(Saved, Required[Root] - Load);
  addUses(Root, 1, true);
  if (!Found)
    return;

  auto Add = [&](Gate::Kind Op, Signal A, Signal B) {
    const Signal New = Work.add(Op, A, B, Root);
    Nodes.push_back({});
    ++Nodes[A.gate()].Uses;
    ++Nodes[B.gate()].Uses;
    enter(New.gate(), delayOf(Op));
    return New;
  };
  auto Join = [&](Gate::Kind Op, Signal A, Signal B) {
    if (Op != Gate::Xor || !Graph.HasSplitXors)
      return Add(Op, A, B);
    const Signal Both = Add(Gate::And, A, B);
    return Add(Gate::And, ~Both, ~Add(Gate::And, ~A, ~B));
  };
  ArrayRef<Signal> In = Found->Inputs;
  Signal New = In.back();
  if (In.size() == 3)
    New = Join(Found->Inner, In[1], New).invertedIf(Found->InvertsInner);
  if (In.size() > 1) {
    New = Join(Found->Outer, In[0], New).invertedIf(Found->InvertsOuter);
    Nodes[New.gate()].At = Nodes[New.gate()].At + Load;
  }
  Nodes[New.gate()].Uses += std::exchange(Nodes[Root].Uses, 0);
  addUses(Root, -1, false);
  Work.replace(Root, New, Leaves);
}

Patchwork SizeRecoverer::run() {
  for (Root = 1; Root < Required.size(); ++Root) {
    if (!Nodes[Root].Uses || !Work[Root].isLogic())
      continue;
    enter(Root, Times.load(Root));
    if (mayChange(Root))
      visitRoot();
  }
  return std::move(Work);
}

Patchwork recoverSize(const GateGraph &Graph, ArrayRef<Time> Due) {
  return SizeRecoverer(Graph, Due).run();
}

} // namespace igef
