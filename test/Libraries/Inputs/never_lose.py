"""Holds the remarks on standard input against their own figures without the pass."""
import re
import sys

rows = [(*map(int, found[:4]), "round its loop" in found[4]) for found in re.findall(
    r"depth (\d+), (\d+) gates \(Sklansky: depth (\d+), (\d+) gates(.*)", sys.stdin.read())]
assert len(rows) > 50, f"only {len(rows)} rewrites"
for depth, gates, plain_depth, plain_gates, serves_loop in rows:
    assert serves_loop or (depth, gates) < (plain_depth, plain_gates), f"no gain at depth {depth}"
depths, gates, plain_depths, plain_gates, _ = map(sum, zip(*rows))
assert depths <= 0.9 * plain_depths, f"depths of {depths} in all, against {plain_depths}"
assert gates <= plain_gates, "they have more gates"
