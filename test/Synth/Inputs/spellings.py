"""spellings.py SOURCE FLAG...: proves each function, and compares the spellings of one function.

They must come within one level and 15% of the gates of each other.
"""
import itertools
import re
import subprocess
import sys
from pathlib import Path

source, *flags = sys.argv[1:]
names = re.findall(r"^(?!typedef)\w+ (\w+_\w+)\(", Path(source).read_text(), re.MULTILINE)
for function, spellings in itertools.groupby(names, lambda name: name.split("_")[0]):
    figures = []
    for name in spellings:
        log = subprocess.check_output(["igef-synth", source, f"--top={name}", "--prove", *flags],
                                      text=True)
        assert "checked: proved\n" in log, log
        size = r"gates: +(\d+)" if "--model=and-depth" in flags else r"(\d+) nodes"
        figures.append([int(re.search(pattern, log)[1]) for pattern in (r"depth: +(\d+)", size)])
    depths, sizes = zip(*figures)
    assert max(depths) <= min(depths) + 1 and max(sizes) <= 1.15 * min(sizes), (function, figures)
    print(function, max(depths), max(sizes))
