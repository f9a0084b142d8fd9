"""layers.py ROOT: holds the includes of each library against lib/CMakeLists.txt."""
import re
import sys
from pathlib import Path

root = Path(sys.argv[1])
below = {}
for name, body in re.findall(r"igef_add_library\((\w+)([^)]*)\)",
                             (root / "lib/CMakeLists.txt").read_text()):
    uses = body.partition("USES")[2]
    below[name] = {name}.union(*(below[used] for used in re.findall(r" IGEF([A-Z]\w+)", uses)))
assert "Transform" not in below["Check"] | below["Synth"] and "Lowering" not in below["Optimize"]

for name, allowed in below.items():
    folder = root / "lib" / name
    allowed = allowed | {part.name for part in folder.iterdir() if part.is_dir()}
    for source in [*folder.rglob("*.*"), *(root / "include/igef" / name).glob("*")]:
        for used in re.findall(r'#include "(?:igef/)?([A-Z]\w+)/', source.read_text()):
            assert used in allowed, f"{source} includes a header of {used}"
