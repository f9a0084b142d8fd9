"""Holds the remarks on standard input against their own Sklansky figures."""
import re
import sys

rows = [tuple(map(int, row)) for row in re.findall(
    r"depth (\d+), (\d+) gates \(Sklansky: depth (\d+), (\d+) gates", sys.stdin.read())]
depths, gates, fixed_depths, fixed_gates = zip(*rows)
leads = [fixed - own for own, fixed in zip(depths, fixed_depths)]
assert len(rows) > 100, f"only {len(rows)} rewrites"
assert min(leads) >= 0, "one is deeper"
assert sum(lead > 0 for lead in leads) >= 0.7 * len(rows), "too few are shallower"
assert sum(gates) <= sum(fixed_gates), "they have more gates"
