"""random_programs.py KIND SCALE FOLDER COMMAND...: seeded random programs through the pass."""
import os
import subprocess
import sys

SETTINGS = [
    ["form=words"],
    ["scope=adds", "algorithm=gef", "cell=csma"],
    ["form=words", "model=and-depth"],
    ["form=auto", "model=paper", "cell=elma"],
    ["scope=datapath", "algorithm=optimal", "budget=6000"],
    ["scope=datapath", "min-width=1", "max-width=32"],
]


def run(*command, timeout=300):
    result = subprocess.run(command, capture_output=True, text=True, timeout=timeout)
    if result.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{result.stdout}{result.stderr[-2000:]}")
    return result


def try_llvm_stress(seed, settings, opt):
    run("llvm-stress", f"-seed={seed}", "-size=300", "-o", "in.ll")
    remarks = run(*opt, f"-passes=igef<{';'.join(settings)}>,verify", "-pass-remarks=igef",
                  "-disable-output", "in.ll").stderr
    run("igef-check", "in.ll", "--prove", *(f"--{setting}" for setting in settings))
    return remarks.count("rewrote")


def try_synth(seed):
    """Returns whether it has become a netlist that was checked.

    Large programs have endless loops or the like, and must be refused in good order. Many of the
    small ones can be built, though some are never defined.
    """
    for size in (300, 30):
        run("llvm-stress", f"-seed={seed}", f"-size={size}", "-o", "in.ll")
        synth = subprocess.run(["igef-synth", "in.ll", "--max-gates=200000"], capture_output=True)
        if synth.returncode not in (0, 2, 3):
            sys.exit(f"igef-synth fails on seed {seed}:\n{synth.stderr.decode()[-2000:]}")
    return synth.returncode == 0


def try_csmith(seed, settings, clang):
    run("csmith", "--seed", str(seed), "--max-funcs", "4", "-o", "in.c")
    flags = ["-O1", "-w", "-I/usr/include/csmith", "in.c"]
    run("clang", *flags, "-o", "plain")
    try:
        expected = subprocess.check_output("./plain", text=True, timeout=1)
    except subprocess.SubprocessError:  # Not every Csmith program ends, or ends well.
        return 0
    for setting in settings:
        flags += ["-mllvm", f"-igef-{setting}"]
    remarks = run(*clang, *flags, "-Rpass=igef", "-o", "rewritten").stderr
    if run("./rewritten").stdout != expected:
        sys.exit(f"Csmith's seed {seed} gives another checksum with {settings}")
    return remarks.count("rewrote")


kind, scale, folder, *command = sys.argv[1:]
os.makedirs(folder, exist_ok=True)
os.chdir(folder)
attempt, count = (try_csmith, 10) if kind == "csmith" else (try_llvm_stress, 25)
seeds = range(1, round(count * float(scale)) + 1)
if kind == "llvm-stress":
    built = sum(map(try_synth, seeds))
    assert 3 * built >= len(seeds), f"igef-synth has built only {built} of {len(seeds)}"
print(sum(attempt(seed, ["min-width=8", "min-skew=0", *SETTINGS[seed % len(SETTINGS)]], command)
          for seed in seeds), "rewrites")
