"""end_abc.py COMMAND...: ends igef-synth by each signal while a stand-in for ABC runs, and
waits for all that it has started to end too."""
import os
import signal
import subprocess
import sys

for number in [signal.SIGTERM, signal.SIGINT, signal.SIGHUP, signal.SIGKILL]:
    # Every process inherits this pipe, so it closes when the last of them has gone.
    reader, writer = os.pipe()
    with open("abc.sh", "w") as script:
        script.write(f"#!/bin/sh\n(echo started > /dev/fd/{writer}; sleep 60;"
                     f" echo survived > /dev/fd/{writer})\nexit 1\n")
    os.chmod("abc.sh", 0o755)
    tool = subprocess.Popen(sys.argv[1:] + ["--abc=./abc.sh"], pass_fds=[writer],
                            preexec_fn=lambda: [signal.signal(ignored, signal.SIG_DFL) for ignored
                                                in (signal.SIGINT, signal.SIGHUP)])
    os.close(writer)
    with os.fdopen(reader) as said:
        assert said.readline() == "started\n"
        tool.send_signal(number)
        assert tool.wait() == -number
        assert "survived" not in said.read(), number
