"""falling.py TIMES COMMAND...: each --required is met, and more time never gives more gates."""
import re
import subprocess
import sys

sizes = []
for time in sys.argv[1].split(","):
    text = subprocess.check_output([*sys.argv[2:], f"--required={time}"], text=True)
    depth, ands, xors, _, nodes = map(int, re.findall(
        r"depth: +(\d+).*\ngates: +(\d+) .* (\d+) XOR\nas AIG: +(\d+) levels, (\d+)", text)[0])
    assert depth <= int(time), text
    assert all(ands + xors <= gates and nodes <= old for gates, old in sizes), (sizes, text)
    sizes.append((ands + xors, nodes))
print(*(gates for gates, _ in sizes))
