"""prove_all.py FILE_OR_FOLDER...: proves the netlist of each function that a C file exports."""
import re
import subprocess
import sys
from pathlib import Path

count = 0
for path in map(Path, sys.argv[1:]):
    for source in sorted(path.glob("*.c")) if path.is_dir() else [path]:
        for top in re.findall(r"^(?!static|typedef)[a-z][\w ]* (\w+)\(", source.read_text(), re.M):
            log = subprocess.run(["igef-synth", source, f"--top={top}", "-DSTEP=1", "--prove"],
                                 capture_output=True, text=True)
            assert log.returncode == 0 and "checked: proved\n" in log.stdout, log
            count += 1
print(count, "functions proved")
