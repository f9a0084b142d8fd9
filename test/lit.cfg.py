"""Configures the lit suites. `--param stress=N` makes the random tests N times longer."""
import os
import platform
import re
import shutil
import subprocess
import sys

import lit.formats

config.name = "IGEF"
config.test_format = lit.formats.ShTest(execute_external=False)
config.suffixes = [".ll", ".c", ".cpp", ".test"]
config.excludes = ["Inputs", "fuzz", "mutants"]
config.test_source_root = os.path.join(config.igef_source, "test")
config.test_exec_root = os.path.join(config.igef_build, "test")

path = os.pathsep.join([os.path.join(config.igef_build, "bin"), config.llvm_bin,
                        os.environ["PATH"]])
config.environment["PATH"] = path
config.environment["PYTHONDONTWRITEBYTECODE"] = "1"
plugin = os.path.join(config.igef_build, "lib", "IGEF.so")

# A sanitized plugin needs the runtime in its host.
host = ""
if config.is_sanitized:
    runtime = subprocess.check_output(
        [os.path.join(config.llvm_bin, "clang"),
         f"-print-file-name=libclang_rt.asan-{platform.machine()}.so"], text=True).strip()
    asan_options = os.environ.get("ASAN_OPTIONS", "")
    host = f"env LD_PRELOAD={runtime} ASAN_OPTIONS={asan_options}:detect_leaks=0 "
    config.available_features.add("sanitized")

stress = lit_config.params.get("stress", "1")
other_opt = "opt-19" if config.llvm_major == "22" else "opt-22"
config.substitutions += [
    ("%opt", f"{host}opt -load-pass-plugin={plugin}"),
    # clang 19 sees a plugin's -mllvm flags only with -fplugin too.
    ("%clang-igef", f"{host}clang -fplugin={plugin} -fpass-plugin={plugin} "
                    f"-fverify-intermediate-code -I{config.igef_source}/include"),
    ("%cxx", config.cxx),
    ("%plugin", plugin),
    ("%other-opt", other_opt),
    ("%python", sys.executable),
    ("%exits", f"{sys.executable} {config.test_source_root}/Inputs/exits.py"),
    ("%evaluate", f"{sys.executable} {config.test_source_root}/Inputs/evaluate.py"),
    ("%replay", f"{sys.executable} {config.test_source_root}/Inputs/replay.py"),
    ("%cycles", f"{sys.executable} {config.test_source_root}/Inputs/cycles.py"),
    ("%llvm-major", config.llvm_major),
    ("%root", config.igef_source),
    ("%build", config.igef_build),
    ("%stress", stress),
    ("%slow-stress", "0.2" if "brief" in lit_config.params else stress),
]

config.available_features.add(platform.machine())
for tool in ["clang", "ld.lld"]:
    if shutil.which(tool, path=config.llvm_bin):
        config.available_features.add(tool)
if shutil.which(other_opt, path=path):
    config.available_features.add("other-llvm")
for tool in ["csmith", "iverilog", "verilator", "yosys", "berkeley-abc", "chromium", "git",
             "dpkg-deb", "qemu-aarch64", "sta"]:
    if shutil.which(tool, path=path):
        config.available_features.add(tool)
# The Yosys that the plugin is built for, which need not be the one on the path.
if os.path.exists(config.yosys):
    config.available_features.add("yosys-plugin")
    config.substitutions += [
        ("%yosys-program", config.yosys),
        ("%yosys", f"{host}{config.yosys} -m {config.igef_build}/lib/igef-yosys.so")]
for cells in ["osu018", "osu035"]:
    stem = f"/usr/share/qflow/tech/{cells}/{cells}_stdcells"
    config.substitutions.append((f"%{cells}", stem))
    if os.path.exists(stem + ".lib"):
        config.available_features.add(cells)
# rustc's IR can be read only by an LLVM that is as new as its own.
if shutil.which("rustc", path=path):
    for name in {"HOME", "RUSTUP_HOME", "RUSTUP_TOOLCHAIN"} & set(os.environ):
        config.environment[name] = os.environ[name]
    about = subprocess.run(["rustc", "-vV"], text=True, capture_output=True).stdout
    if 0 < int((re.findall(r"LLVM version: (\d+)", about) or [0])[0]) <= int(config.llvm_major):
        config.available_features.add("rustc")
if os.path.exists("/proc/cpuinfo"):
    with open("/proc/cpuinfo") as processor:
        config.available_features |= {"avx2", "avx512f"} & set(processor.read().split())
for feature, header in {"xxhash": "xxhash.h", "wyhash": "wyhash/wyhash.h",
                        "random123": "Random123/threefry.h", "pcg": "pcg_random.hpp"}.items():
    # A clang with a system root of its own does not look in /usr/include.
    if "clang" in config.available_features and not subprocess.run(
            [os.path.join(config.llvm_bin, "clang"), "-x", "c++", "-E", "-"],
            input=f"#if !__has_include(<{header}>)\n#error\n#endif\n", text=True,
            capture_output=True).returncode:
        config.available_features.add(feature)
