"""interrupt.py COMMAND...: interrupts the command at ever later times, until it has ended first."""
import signal
import subprocess
import sys

delay, interrupted = 0.01, 0
while True:
    process = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
    try:
        process.wait(delay)
        break
    except subprocess.TimeoutExpired:
        process.send_signal(signal.SIGINT if interrupted % 2 else signal.SIGTERM)
        interrupted += process.wait() != 0
        delay *= 1.5
sys.exit(interrupted == 0)
