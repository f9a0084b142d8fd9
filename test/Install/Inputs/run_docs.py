"""Runs the `sh` blocks of the docs. A `text` block right after one must be in its output.

Set-up and benchmarks are in `bash` blocks, and are not run.
"""
import re
import shutil
import subprocess
import sys
from pathlib import Path

root, build, llvm, work = Path(sys.argv[1]), sys.argv[2], sys.argv[3], Path(sys.argv[4])
shutil.rmtree(work, ignore_errors=True)
work.mkdir()
for name, target in {"build": build, "docs": root / "docs", "include": root / "include"}.items():
    (work / name).symlink_to(target)


def anchors(page):
    return [re.sub(r"[^a-z0-9 -]", "", title.lower()).replace(" ", "-")
            for title in re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)]


count = 0
for page in [root / "README.md", *sorted((root / "docs").rglob("*.md"))]:
    text = page.read_text()
    for link, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", text):
        target = page.parent / link if link else page
        assert target.exists(), f"{page.name} links to {link}"
        assert not anchor or anchor in anchors(target), f"{page.name} links to {link}#{anchor}"
    for commands, shown in re.findall(r"```sh\n(.*?)```(?:\n+```text\n(.*?)```)?", text, re.DOTALL):
        script = commands.replace("-22", f"-{llvm}").replace("yosys -", f"{sys.argv[5]} -")
        result = subprocess.run(["bash", "-e", "-c", script], cwd=work,
                                text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert result.returncode == 0, f"{page.name}:\n{commands}{result.stdout}"
        # The figures are those of the default LLVM.
        for part in re.split(r"\n|\.\.\.", shown if llvm == "22" else ""):
            assert part.strip() in result.stdout, f"{page.name}: no '{part}' in\n{result.stdout}"
        count += 1
assert count >= 10, f"only {count} blocks were found"
