"""Runs each benchmark beside its baseline, checks that their answers agree, and prints a Markdown table."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse
from random_pdes import random_pde

BUILD = Path(sys.argv[1]).resolve()
BASELINE = Path(__file__).with_name("baseline.py")
REPEATS = 3
# The baseline's 256 points fall short of a smooth boundary by (pi / 256)^2 / 2 of its radius, and ours by up to 1e-4.
FIELD_TOLERANCE = 2e-4
CHART_AGREEMENT = 0.003  # of the whole area: a grid of 200 cells a side misplaces that much
# The two sum in different orders, on a matrix whose condition number reaches 4e7.
SOLUTION_TOLERANCE = 1e-7
RADIUS_TOLERANCE = 1e-8
PLATE = """tau = 2
parameters.n = 128
run.h = 0.2
[pde]
domain = [[0, "pi"], [0, "pi"]]
intervals = "n"
[[pde.field]]
diffusion = 1
decay = "-sin(x)^2*sin(y)^2"
delayed = "(1.31 + sin(x + y))*u"
"""
COOLED = """tau = 1
parameters = {{ D = 0.1, b = 1 }}
[pde]
domain = {domain}
intervals = {intervals}
[[pde.field]]
diffusion = "D"
delayed = "-b*u"
"""
FLOW = """tau = 1
[pde]
domain = {domain}
intervals = {intervals}
[[pde.field]]
diffusion = {diffusion}
explicit = "-u_x"
delayed = "-0.5*u"
"""
HARD_PDES = {
    "convection at a Péclet number of 1,000, n = 1,000": FLOW.format(domain="[0, 1]", intervals=1000, diffusion=0.001),
    "convection at 100 in a square of 32 × 32": FLOW.format(domain="[[0, 1], [0, 1]]", intervals=32, diffusion=0.01),
    "a diffusion of 0.001 in a square of 64 × 64": """tau = 1
pde = { domain = [[0, 1], [0, 1]], intervals = 64, boundary = "neumann", field = [
  { diffusion = 0.001, decay = 1, delayed = "-0.5*(1 + x)*u" }] }
""",
    "two fields of 400 points, of which one does not diffuse": """tau = 1
pde = { domain = [0, 1], intervals = 400, boundary = "neumann", field = [
  { name = "u", diffusion = 0.05, decay = 1, explicit = "-v", delayed = "-0.5*(1 + x)*u" },
  { name = "v", diffusion = 0, decay = 0.5, explicit = "0.3*u" }] }
""",
    "a Turing spike of 200 unknowns": """tau = 0.1
[pde]
domain = [0, 1]
intervals = 99
boundary = "neumann"
[[pde.field]]
name = "u"
diffusion = 0.005
decay = 1
explicit = "0.1 - 2*u^2*v"
delayed = "3*u^2*v"
equilibrium_near = "0.1 + 3*exp(-((x - 0.5)/0.13)^2)"
[[pde.field]]
name = "v"
diffusion = 5
explicit = "0.9 - u^2*v"
equilibrium_near = 0.45
""",
}


@dataclass
class Run:
    seconds: float
    megabytes: float
    answer: Any


def run(command: list[str], is_json: bool = True, **environment: str) -> Run:
    with tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        timed = ["/usr/bin/time", "--format=%M", f"--output={peak.name}", *command]
        output = subprocess.run(timed, env=os.environ | environment, check=True, stdout=subprocess.PIPE).stdout
        return Run(time.perf_counter() - start, int(peak.read()) / 1024, json.loads(output) if is_json and output else None)


def fastest(runs: list[Run]) -> Run:
    return min(runs, key=lambda one: one.seconds)


def ours(line: str) -> Run:
    return fastest([run([str(BUILD / "stabscope"), *line.split(), "--json"]) for _ in range(REPEATS)])


def baseline(line: str) -> Run:
    command = [sys.executable, str(BASELINE), *line.split()]
    return fastest([run(command, OPENBLAS_NUM_THREADS=threads) for threads in ("1", "2")])


def row(work: str, measured: str, target: str, met: bool | None = None) -> None:
    print(f"| {work} | {measured} | {target}{'' if met is None else ': met' if met else ': **missed**'} |", flush=True)


def disagreement(mine: Any, theirs: Any) -> float:
    """In units of the tolerance."""
    if "y" in mine:
        return float(np.abs(np.subtract(mine["y"], theirs["y"])).max() / SOLUTION_TOLERANCE)
    if "at_step" in mine:
        return float(abs(mine["at_step"]["spectral_radius"] - theirs["at_step"]["spectral_radius"]) / RADIUS_TOLERANCE)
    angles = np.linspace(0, 2 * np.pi, 256, endpoint=False)
    directions = np.array([np.cos(angles), np.sin(angles)])
    reach = [(np.array(one["boundary"]) @ directions).max(axis=0) for one in (mine, theirs)]
    return float(np.abs(reach[0] - reach[1]).max() / mine["numerical_radius"] / FIELD_TOLERANCE)


def race(work: str, line: str, baseline_line: str, factor: float) -> None:
    mine, theirs = ours(line), baseline(baseline_line)
    if disagreement(mine.answer, theirs.answer) > 1:
        sys.exit(f"{work}: the answers disagree")
    ratio = theirs.seconds / mine.seconds
    row(work, f"{mine.seconds:.2f} s against {theirs.seconds:.2f} s, {ratio:.1f}× faster", f"{factor}×", ratio >= factor)


def scaling(work: str, small_line: str, large_line: str, time_factor: float, memory_factor: float) -> None:
    small, large = ours(small_line), ours(large_line)
    slower, larger = large.seconds / small.seconds, large.megabytes / small.megabytes
    measured = f"{large.seconds:.2f} s and {large.megabytes:.0f} MB: {slower:.1f}× the time, {larger:.2f}× the memory"
    row(work, measured, f"{time_factor}× and {memory_factor}×", slower <= time_factor and larger <= memory_factor)


def budget(work: str, line: str, seconds: float, megabytes: float | None = None) -> None:
    mine = ours(line)
    if any("not given" in note or "skipped" in note for note in mine.answer["notes"]):
        sys.exit(f"{work}: an answer is missing")
    target = f"{seconds} s" + (f" and {megabytes} MB" if megabytes else "")
    met = mine.seconds <= seconds and mine.megabytes <= (megabytes or mine.megabytes)
    row(work, f"{mine.seconds:.2f} s and {mine.megabytes:.0f} MB", target, met)


def example(name: str) -> str:
    return subprocess.run([BUILD / "stabscope", "examples", name], check=True, stdout=subprocess.PIPE, text=True).stdout


def write_grid(folder: Path, side: int) -> str:
    """Diffusion on the unit square, with a delayed drift that varies across it."""
    line = scipy.sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (side, side)) * (side + 1) ** 2
    slope = scipy.sparse.diags([-0.5, 0.5], [-1, 1], (side, side)) * (side + 1)
    speed = scipy.sparse.diags(np.sin(np.pi * np.arange(1, side + 1) / (side + 1)))
    scipy.io.mmwrite(str(folder / "A.mtx"), scipy.sparse.kronsum(line, line).tocoo())
    scipy.io.mmwrite(str(folder / "B.mtx"), scipy.sparse.kron(speed, slope).tocoo())
    return f"--A {folder}/A.mtx --B {folder}/B.mtx --tau 1"


def write_elements(folder: Path, n: int) -> Path:
    """Linear elements for diffusion with a delayed flow."""
    bands = {"M": np.array([1, 4, 1]) / (6 * (n + 1)), "A": np.array([-1, 2, -1]) * (n + 1), "B": np.array([-1, 0, 1])}
    text = "tau = 1\n[system]\n"
    for name, band in bands.items():
        scipy.io.mmwrite(str(folder / f"{name}{n}.mtx"), scipy.sparse.diags(band, [-1, 0, 1], (n, n)).tocoo())
        text += f'{name} = {{ file = "{name}{n}.mtx" }}\n'
    (folder / "elements.toml").write_text(text)
    return folder / "elements.toml"


def command_line(folder: Path) -> None:
    np.save(folder / "x.npy", np.random.default_rng(1).standard_normal((300, 300)))
    race("`fov` of `burgers`, n = 500, p = 0.7", "fov burgers --set n=500 --p 0.7", "burgers-field 500 0.7", 60)
    race("`fov` of a dense random 300 × 300 matrix", f"fov --matrix {folder}/x.npy", f"matrix-field {folder}/x.npy", 10)
    for n in (100, 10000):
        work = f"`solve burgers`, 20,000 steps, n = {n:,}"
        race(work, f"solve burgers --set n={n} --h 0.001", f"solve {n} 0.001 20000", 3)
    guarantees = "analyze burgers --only guarantees --set n="
    scaling("guarantees of `burgers`, n = 100,000 against 10,000", guarantees + "1e4", guarantees + "1e5", 15, 12)
    steps = "solve burgers --h 0.001 --t-end "
    scaling("`solve burgers`, 2,000,000 steps against 200,000", steps + "200", steps + "2000", 11, 1.02)
    grid = ours(f"analyze {write_grid(folder, 300)} --only guarantees")
    row("guarantees of a 300 × 300 grid from `.mtx` files", f"{grid.seconds:.2f} s and {grid.megabytes:.0f} MB", "none")
    for h, target in ((0.1, 1), (0.001, 10)):
        budget(f"`analyze burgers` in full, h = {h}", f"analyze burgers --h {h}", target)
    elements = ours(f"analyze {write_elements(folder, 5000)} --method bdf3")
    measured = f"{elements.seconds:.2f} s and {elements.megabytes:.0f} MB"
    met = elements.megabytes < 8 * 5000**2 / 2**20 and elements.answer["verdict"]["kind"] == "stable"
    row("`analyze` in full, 5,000 finite elements with a mass matrix", measured, "191 MB, one dense matrix", met)


def large(folder: Path) -> None:
    (folder / "plate.toml").write_text(PLATE)
    (folder / "square.toml").write_text(example("burgers").replace("domain = [0, 1]", "domain = [[0, 1], [0, 1]]"))
    plate, square = f"analyze {folder}/plate.toml", f"{folder}/square.toml"
    budget("`analyze` in full, a heated plate of 128 × 128", plate, 10, 1024)
    race("the same, against ARPACK for the spectral radius alone", plate, "plate-radius 128 0.2", 1)
    budget("the same plate at 32 × 32", plate + " --set n=32", 1)
    scaling("the plate at 405 × 405, ten times the unknowns of 128 × 128", plate, plate + " --set n=405", 32, 13)
    budget("`analyze` in full, `burgers` in a square of 128 × 128", f"analyze {square} --set n=128", 10, 1024)
    budget("`analyze burgers` in full, n = 10,000", "analyze burgers --set n=1e4", 3)
    scaling("and at n = 100,000", "analyze burgers --set n=1e4", "analyze burgers --set n=1e5", 15, 12)
    budget("`analyze burgers --p best` in full, n = 2,000", "analyze burgers --set n=2000 --p best", 2)
    only = " --only guarantees --set n="
    budget("guarantees at p = 1.5, `burgers` at n = 100,000", f"analyze burgers --p 1.5{only}1e5", 5)
    budget("guarantees at p = 1.5, `burgers` in a square of 128 × 128", f"analyze {square} --p 1.5{only}128", 5)
    budget("guarantees of `burgers`, n = 1,000,000", f"analyze burgers{only}1e6", 10, 1024)
    work = "`solve`, 1,000 steps of `burgers` in a square of 256 × 256"
    race(work, f"solve {square} --set n=256 --h 0.02", "solve-square 256 0.02 1000", 2)


def area(polygons: list[Any]) -> float:
    return float(abs(sum(a[0] * b[1] - a[1] * b[0] for points in polygons for a, b in zip(points, points[1:])))) / 2


def charts(folder: Path) -> None:
    (folder / "rod.toml").write_text(COOLED.format(domain="[0, 1]", intervals=500))
    (folder / "square.toml").write_text(COOLED.format(domain="[[0, 1], [0, 1]]", intervals=48))
    for name, spans, whole in (("hayes", "--x a=-4:2 --y b=-5:4", 54), ("turning", "--x tau=1:20 --y w=0:0.8", 15.2)):
        mine = ours(f"chart {name} {spans}")
        theirs = run([sys.executable, str(BASELINE), "chart", name], OPENBLAS_NUM_THREADS="1")
        if abs(area(mine.answer["equation"]) / whole - theirs.answer["share"]) > CHART_AGREEMENT:
            sys.exit(f"the charts of {name} disagree")
        measured = f"{mine.seconds:.2f} s against {theirs.seconds:.2f} s"
        row(f"`chart {name}`, both sets against the equation's alone", measured, "none")
    row("`chart two-neurons`, both sets", f"{ours('chart two-neurons').seconds:.2f} s", "none")
    for work, line, target in (
        ("`threshold` of `turning` over w", "threshold turning --over w --from 0 --to 0.8", 0.3),
        ("`threshold` of `oscillator` over τ", "threshold oscillator --over tau --from 0 --to 15", 0.3),
        ("`threshold` of a rod of 500 points", f"threshold {folder}/rod.toml --over b --from 0.1 --to 4", 0.8),
        ("`chart` of a square of 48 × 48", f"chart {folder}/square.toml --x D=0.02:0.3 --y b=0:8", 5),
        ("`chart plate` at 48 × 48, over τ and the gain", "chart plate --set n=48", 5),
        ("`chart burgers` over τ and ε, down to ε = 0", "chart burgers", 5),
        ("`chart burgers` over τ and h", "chart burgers --x tau=0.2:3 --y h=0.01:1", 5),
        ("the map of `burgers`", f"plot map burgers -o {folder}/map.csv", 3),
    ):
        seconds = ours(line).seconds
        row(work, f"{seconds:.2f} s", f"{target} s", seconds <= target)


def pdes(folder: Path) -> None:
    def seconds_of(problem: str) -> float:
        (folder / "pde.toml").write_text(problem)
        return run([str(BUILD / "stabscope"), "analyze", str(folder / "pde.toml"), "--json"]).seconds

    seconds = [seconds_of(random_pde(seed)) for seed in range(60)]
    quick = sum(each < 5 for each in seconds)
    measured = f"{quick} under 5 s; median {statistics.median(seconds):.1f} s, longest {max(seconds):.0f} s"
    row("`analyze` in full, 60 random PDEs of 300 to 1,900 unknowns", measured, "57 under 5 s", quick >= 57)
    for work, problem in HARD_PDES.items():
        taken = seconds_of(problem)
        row(f"and {work}", f"{taken:.1f} s", "5 s", taken <= 5)


def methods(_: Path) -> None:
    text = fastest([run([str(BUILD / "stabscope"), "compare", "burgers"], is_json=False) for _ in range(REPEATS)])
    row("`compare burgers`", f"{text.seconds:.2f} s", "3 s", text.seconds <= 3)
    budget("and with `--json`, which has every method's limit for this delay", "compare burgers", 3)
    ratios = {}
    for listed in ours("examples").answer["examples"]:
        # The longest step of the example's own method that is good to 1%.
        name, method = listed["name"], ours(f"analyze {listed['name']} --only guarantees").answer["method"]
        h = run([str(BUILD / "stabscope"), "compare", name, "--methods", method, "--tolerance", "0.01", "--json"]).answer["rows"][0]["h"]
        if h is not None:
            ratios[name] = ours(f"solve {name} --h {h} --reference").seconds / ours(f"solve {name} --h {h}").seconds
    worst = max(ratios, key=lambda name: ratios[name])
    measured = f"{statistics.median(ratios.values()):.1f}× in the median, {ratios[worst]:.1f}× for `{worst}`"
    row("`solve --reference` against `solve`, for each example at an error of 1%", measured, "10×", ratios[worst] <= 10)
    for work, line in (
        ("`mackey-glass` to t = 50,000", "mackey-glass --set tau=8 --t-end 5e4 --h 0.005"),
        ("`burgers` at n = 10,000", "burgers --set n=1e4 --start restart --h 0.01"),
        ("`plate` at 128 × 128", "plate --set n=128 --h 0.0125"),
    ):
        alone, both = ours(f"solve {line}"), ours(f"solve {line} --reference")
        ratio = both.seconds / alone.seconds
        row(f"and for {work}", f"{both.seconds:.2f} s and {both.megabytes:.0f} MB, {ratio:.1f}×", "10×", ratio <= 10)


def write_large_problems(folder: Path) -> list[str]:
    (folder / "sparse.toml").write_text(example("burgers").replace("n = 100", "n = 2001"))
    noise = np.random.default_rng(2).standard_normal((2000, 2000)) / 45
    np.save(folder / "a.npy", np.diag(np.arange(4.0, 2004) ** 2) + noise + noise.T)
    np.save(folder / "b.npy", 8 * noise)
    (folder / "dense.toml").write_text('tau = 1\n[system]\nA = { file = "a.npy" }\nB = { file = "b.npy" }\n')
    return [str(folder / "sparse.toml"), str(folder / "dense.toml")]


def window(folder: Path) -> None:
    def milliseconds(work: str, seconds: float, target: int) -> None:
        row(work, f"{1000 * seconds:.0f} ms", f"{target} ms", 1000 * seconds <= target)

    program = str(BUILD / "tests/window_bench")
    times: dict[str, float] = run([program, *write_large_problems(folder)]).answer
    worst = max((key for key in times if key.startswith("h ")), key=lambda key: times[key])
    milliseconds(f"moving h, the worst median of all examples and zooms ({worst[2:]})", times[worst], 8)
    for name, target in (("burgers", 50), ("coupled-diffusion", 16)):
        milliseconds(f"moving p on `{name}`, median", times[f"p {name}"], target)
    for name in ("plane", "roots"):
        milliseconds(f"moving a parameter of 10 equations with 2 delays, median ({name})", times[f"parameter {name}"], 16)
    for stage, work, target in (("whole", "a new chart", 2000), ("step", "the finished chart after a move of h", 50)):
        each = [1000 * times[f"chart {stage} {name}"] for name in ("hayes", "turning", "hsu-bhatt")]
        measured = ", ".join(f"{time:.0f}" for time in each) + " ms"
        row(f"{work}, for `hayes`, `turning` and `hsu-bhatt`", measured, f"{target} ms", max(each) <= target)
    milliseconds("Γ_z and D_z, m = 100", times["region 100"], 16)
    milliseconds("Γ_z and D_z, m = 10,000", times["region 10000"], 500)
    milliseconds("start to the first finished picture", statistics.median(run([program]).seconds for _ in range(5)), 500)
    for name in ("sparse", "dense"):
        milliseconds(f"longest stall while 2,000 {name} unknowns load", times[f"stall {name}"], 50)
        milliseconds("cancelling that, until the next problem is drawn", times[f"cancel {name}"], 200)
        row("and until the cancelled work has stopped", f"{1000 * times[f'idle {name}']:.0f} ms", "none")


def main() -> None:
    print("| work | measured | target |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for part in (command_line, large, pdes, charts, methods, window):
            if part.__name__.replace("_", "-") in sys.argv[2:] or len(sys.argv) == 2:
                part(Path(folder))


if __name__ == "__main__":
    main()
