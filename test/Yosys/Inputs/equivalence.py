"""The Yosys commands that hold the pass's result against the cells that it was given."""


def prove_all(modules, options=""):
    """Only simple gates may be left. Where the old logic is undefined, the new may be anything."""
    lines = [f"copy {name} old_{name}" for name in modules]
    lines += [f"igef -prove {options} * old_* %d",
              "select -assert-none t:* old_* %d t:$_AND_ %d t:$_OR_ %d t:$_XOR_ %d t:$_NOT_ %d"]
    for name in modules:
        lines += [f"miter -equiv -flatten -ignore_gold_x old_{name} {name} miter_{name}",
                  f"sat -verify -enable_undef -set-def-inputs -prove trigger 0 miter_{name}"]
    return "\n".join(lines) + "\n"
