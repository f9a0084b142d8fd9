"""mutate.py BEFORE AFTER SCRATCH: spoils each generate and propagate compare in turn."""
import re
import subprocess
import sys
from pathlib import Path

before, text, scratch = sys.argv[1], Path(sys.argv[2]).read_text(), Path(sys.argv[3])
compares = list(re.finditer(r"icmp (eq|ult) (<8 x i64> %\w+), .*", text))
caught = 0
for compare in compares:
    # No limb is below 0, and the others differ only where a limb stays as it was.
    wrong = (f"icmp ult {compare[2]}, zeroinitializer" if compare[1] == "eq"
             else compare[0].replace("ult", "ule"))
    scratch.write_text(text[:compare.start()] + wrong + text[compare.end():])
    caught += subprocess.run(["igef-check", "--test-only", before, scratch],
                             capture_output=True).returncode == 1
print(f"{caught} of {len(compares)} mutants are different")
