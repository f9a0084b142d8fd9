"""limits.py TABLE SOURCE...: holds each function of the table to its depth and its ANDs."""
import re
import subprocess
import sys
from pathlib import Path

rows = re.findall(r"^(\w+) (\d+) (\d+)(.*)", Path(sys.argv[1]).read_text(), re.MULTILINE)
assert rows
for name, depth, ands, flags in rows:
    source = next((path for path in sys.argv[2:] if f" {name}(" in Path(path).read_text()),
                  sys.argv[-1])
    log = subprocess.check_output(["igef-synth", source, f"--top={name}", *flags.split()],
                                  text=True)
    pattern = r"depth: +(\d+).*gates: +(\d+)" if flags else r"AIG: +(\d+) levels, (\d+)"
    found = re.search(pattern, log, re.DOTALL)
    assert int(found[1]) <= int(depth) and int(found[2]) <= int(ands), f"{flags}\n{log}"
    assert ("checked: proved" if "--prove" in flags else "checked: by simulation") in log, log
