"""pairs.py FILE FOLDER: checks each pair of functions in FILE, and holds it to its verdict.

A pair starts with "== TEXT", which igef-check's output must hold. In the IR that follows,
[[old|new]] is the one in the first file, and the other in the second.
"""
import os
import re
import subprocess
import sys

STATUS = {"proved": 0, "tested": 0, "different": 1, "undecided": 3}

os.makedirs(sys.argv[2], exist_ok=True)
files = [os.path.join(sys.argv[2], name) for name in ("before.ll", "after.ll")]
pairs = re.findall(r"^== (.*)\n((?:.+\n)+)", open(sys.argv[1]).read(), re.M)
assert pairs
failures = 0
for wanted, text in pairs:
    for side, path in enumerate(files, 1):
        with open(path, "w") as file:
            file.write(re.sub(r"\[\[(.*?)\|(.*?)\]\]", rf"\{side}", text, flags=re.S))
    verdict, *details = wanted.split(" ... ")
    result = subprocess.run(["igef-check", *files], capture_output=True, text=True)
    if (result.returncode != STATUS[verdict] or f"f: {verdict}" not in result.stdout
            or not all(detail in result.stdout for detail in details)):
        failures += 1
        print(f"== {wanted}\n{text}gives:\n{result.stdout[:1500]}{result.stderr}")
sys.exit(failures > 0)
