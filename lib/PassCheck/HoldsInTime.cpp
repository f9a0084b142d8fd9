//===- HoldsInTime.cpp - Work that may have to be cut short ---------------===//

#include "HoldsInTime.h"
#include "llvm/Support/Errno.h"
#include <csignal>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;

namespace igef {

bool holdsInTime(const Deadline &Limit, function_ref<bool()> Question) {
  int Ends[2];
  if (pipe(Ends) != 0)
    return false;
  // Only a byte means yes, so a child that dies in any way has said no.
  char Yes = 1;
  const pid_t Child = fork();
  if (Child == 0)
    _exit(Question() && write(Ends[1], &Yes, 1) == 1 ? 0 : 1);
  close(Ends[1]);

  constexpr int PollMilliseconds = 20;
  pollfd Reply{Ends[0], POLLIN, 0};
  bool HasEnded = Child < 0;
  while (!HasEnded && !Limit.hasPassed())
    HasEnded = poll(&Reply, 1, PollMilliseconds) > 0;
  const bool Holds = HasEnded && read(Ends[0], &Yes, 1) == 1;
  if (!HasEnded)
    kill(Child, SIGKILL);
  if (Child > 0)
    sys::RetryAfterSignal(-1, waitpid, Child, nullptr, 0);
  close(Ends[0]);
  return Holds;
}

} // namespace igef
