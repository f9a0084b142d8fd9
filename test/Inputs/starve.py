"""starve.py STATUSES COMMAND...: runs the command with less and less memory, until it cannot load.

It must exit with one of STATUSES, at least once with the last, and then say so in one line.
"""
import resource
import subprocess
import sys

MEGABYTE = 1 << 20
statuses = [int(status) for status in sys.argv[1].split(",")]


def run(megabytes, *command):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * MEGABYTE,) * 2)
    return subprocess.run(command, preexec_fn=limit, capture_output=True, text=True)


least = next(size for size in range(64, 2048, 2)
             if run(size, sys.argv[2], "--version").returncode == 0)
results = [run(least + more, *sys.argv[2:]) for more in (1, 2, 4, 6, 9, 13, 18, 26, 40, 64, 100)]
for result in results:
    assert result.returncode in statuses and "PLEASE submit" not in result.stderr, result
    assert len(result.stderr.splitlines()) <= 1, result
assert any(result.returncode == statuses[-1] and "out of memory" in result.stderr
           for result in results), results
