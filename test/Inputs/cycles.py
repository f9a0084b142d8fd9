"""cycles.py FILE.aag SUMMARY: holds a netlist with latches against the calls on standard input.

Each line gives every port of one call as NAME=HEX. SUMMARY is what igef-synth has printed. Where
the module has the ports, there are gaps and stalls, and a reset after some calls that do not count.
Prints the most ANDs between two latches.
"""
import random
import re
import sys

lines = open(sys.argv[1]).read().splitlines()
_, inputs, latches, outputs, ands = map(int, lines[0].split()[1:])
rows = [[int(n) for n in line.split()] for line in lines[1:1 + inputs + latches + outputs + ands]]
flops, roots = rows[inputs:][:latches], rows[inputs + latches:][:outputs]
gates = rows[inputs + latches + outputs:]
ports = {kind: [(name, int(bit or 0)) for name, bit in re.findall(
    rf"^{kind}\d+ (\w+)(?:\[(\d+)\])?$", "\n".join(lines), re.MULTILINE)] for kind in "io"}
latency = sum(map(int, re.findall(r"latency: (\d+)", open(sys.argv[2]).read())))
state = [flop[2] if flop[2:] else 0 for flop in flops]


def has(port):
    return (port, 0) in ports["i"]


def cycle(given):
    values = [0] + [given[name] >> bit & 1 for name, bit in ports["i"]] + state
    for _, a, b in gates:
        values.append((values[a // 2] ^ a) & (values[b // 2] ^ b) & 1)
    state[:] = [(values[flop[1] // 2] ^ flop[1]) & 1 for flop in flops]
    return [(values[root // 2] ^ root) & 1 for (root,) in roots]


def noise(**controls):
    return {name: random.getrandbits(128) for name, _ in ports["i"]} | controls


random.seed(1)
calls = [{name: int(value, 16) for name, value in (item.split("=") for item in line.split())}
         for line in sys.stdin]
assert calls
if has("rst"):
    for _ in range(latency + 3):
        cycle(noise(valid_in=1, en=1, rst=0))
    cycle(noise(en=0, rst=1))

in_flight, waiting, compared = [None] * latency, list(calls), 0
while compared < len(calls):
    if has("en") and random.random() < .2:
        cycle(noise(en=0, rst=0))
        continue
    call = waiting.pop(0) if waiting and not (has("valid_in") and random.random() < .3) else None
    got = cycle(noise(valid_in=int(bool(call)), en=1, rst=0) | (call or {}))
    in_flight.append(call)
    due = in_flight.pop(0)
    assert not has("valid_in") or got.pop() == bool(due), "valid_out is wrong"
    if due:
        assert got == [due[name] >> bit & 1 for name, bit in ports["o"][:len(got)]], due
        compared += 1

levels = [0] * (1 + inputs + latches)
for _, a, b in gates:
    levels.append(1 + max(levels[a // 2], levels[b // 2]))
print(f"equal on {compared} calls, with {max(levels)} levels")
