"""sta.py LIBRARY NAME SUMMARY: NAME.v must meet NAME.sdc in OpenSTA, as SUMMARY says it does."""
import re
import subprocess
import sys
from pathlib import Path

library, name, summary = sys.argv[1:]
top = re.findall(r"module (\w+)", Path(f"{name}.v").read_text())[0]
Path(f"{name}.tcl").write_text(
    f"read_liberty {library}; read_verilog {name}.v; link_design {top}; read_sdc {name}.sdc\n"
    "report_checks -format end -digits 4\n")
report = subprocess.check_output(["sta", "-no_splash", "-exit", f"{name}.tcl"], text=True,
                                 stderr=subprocess.STDOUT)
assert not re.search("Warning|Error|VIOLATED", report), report
slack = 1000 * float(re.findall(r"(\S+) \(MET\)", report)[0])
period = 1000 * float(re.findall(r"-period (\S+)", Path(f"{name}.sdc").read_text())[0])
mapped = int(re.findall(r"mapped: (\d+) ps", Path(summary).read_text())[0])
assert abs(period - slack - mapped) < 1.5, (report, mapped)
print(f"met at {period:.0f} ps")
