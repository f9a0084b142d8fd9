"""exits.py STATUS COMMAND...: fails unless the command exits with STATUS. Joins its outputs."""
import subprocess
import sys

status = subprocess.call(sys.argv[2:], stderr=subprocess.STDOUT)
if status != int(sys.argv[1]):
    sys.exit(f"exit status {status}, expected {sys.argv[1]}")
