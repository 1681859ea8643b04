"""Repeat the experiments of the paper's Section 6, and test the conjectures of Section 7."""

import argparse
import csv
import os
import sys
import time
from math import comb
from multiprocessing import get_context
from pathlib import Path
from signal import SIG_IGN, SIGINT, signal

import numpy as np

import spheremorph as sm
from tools.common import OUT
from tools.experiment_climb import climb
from tools.experiment_trials import CONJECTURES, FAMILIES, run_trial, save_member

COLUMNS = (
    *("family", "trial", "seed", "directions", "shellable", "sinkable", "floatable"),
    *("acute", "belt", "systems", "no_shelling_direction", *CONJECTURES),
)

TRIES = {"shellable": 4, "sinkable": 3}
"""How many random directions were enough for most triangulations, in the paper's Section 6."""

_COLOURS = {"shellable": "#d9a521", "sinkable": "#3b78c2"}

Task = tuple[str, int, int, int]
"""The first four columns, which decide all the others."""

Results = dict[Task, dict[str, int]]


def main(arguments: list[str] | None = None) -> int:
    """Run the trials that the CSV file lacks, then print and save the summary."""
    options = _parser().parse_args(arguments)
    if options.climb:
        return _climb(options)
    sizes = {name: options.trials or FAMILIES[name].trials for name in options.families}
    tasks = [(f, k, options.seed, options.directions) for f in sizes for k in range(sizes[f])]
    tasks.sort(key=lambda task: task[1] / sizes[task[0]])  # A stopped run has some of each family.
    path = options.out / "trials.csv"
    try:
        options.out.mkdir(parents=True, exist_ok=True)
        results = _resume(path)
        _run(tasks, results, path, options.jobs)
        results = {task: results[task] for task in tasks}
        for (family, verdict), (_, trial, seed, _) in worst_cases(results).items():
            save_member(options.out / "worst" / f"{family}_{verdict}.obj", family, trial, seed)
    except (OSError, ValueError) as error:
        print(f"Cannot use {path}: {error}. Choose another folder with --out.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nStopped. The same command goes on from here.", file=sys.stderr)
        return 130
    text = summary(results)
    (options.out / "summary.md").write_text(text, encoding="utf-8")
    (options.out / "histograms.svg").write_text(histograms(results), encoding="utf-8")
    print(f"{text}\nEach trial is a row of {path}, and histograms.svg is beside it")
    return 0


def _climb(options: argparse.Namespace) -> int:
    folder = options.out / "climb"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        print(climb(folder, options.climb, options.seed, options.circles))
    except (OSError, ValueError, KeyError, TypeError, sm.MeshError) as error:
        print(f"Cannot use {folder}: {error}. Choose another folder with --out.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nStopped. The same command goes on from here.", file=sys.stderr)
        return 130
    print(f"The proof is {folder / 'certificate.json'}")
    return 0


def summary(results: Results) -> str:
    """Markdown tables of the percentages, with standard errors, and of the conjectures."""
    lines = [
        "| Family | Triangulations | Shellable, % | Sinkable, % | Least shellable, % "
        "| Least sinkable, % | Paper's means, % |",
        "|---|---|---|---|---|---|---|",
    ]
    for name, family in FAMILIES.items():
        own = [(task[3], row) for task, row in results.items() if task[0] == name]
        if not own:
            continue
        shares = np.array([(100 * r["shellable"] / d, 100 * r["sinkable"] / d) for d, r in own])
        errors = shares.std(axis=0) / np.sqrt(max(len(own) - 1, 1))
        means = (f"{m:.1f} ± {e:.1f}" for m, e in zip(shares.mean(axis=0), errors, strict=True))
        least = (f"{share:.1f}" for share in shares.min(axis=0))
        lines.append(f"| {' | '.join([name, f'{len(own):,}', *means, *least, family.paper])} |")

    lines += ["", *_tries_table(results)]

    def total(column: str) -> int:
        return sum(row[column] for row in results.values())

    def directions(column: str) -> int:
        return sum(task[3] * row[column] for task, row in results.items())

    tested = {
        "no_sinking_direction": f"{len(results):,} triangulations",
        "acute_unsinkable": f"{directions('acute'):,} directions",
        "belt_unsinkable": f"{directions('belt'):,} directions",
        "not_symmetric": f"{sum(task[3] for task in results):,} directions",
        "singular_sinkable": f"{total('singular'):,} singular systems",
        "singular": f"{total('systems'):,} systems",
    }
    lines += ["", "| Conjecture | Tested on | Counterexamples |", "|---|---|---|"]
    lines += [f"| {text} | {tested[key]} | {total(key):,} |" for key, text in CONJECTURES.items()]
    lines += ["", f"Triangulations with no shelling direction: {total('no_shelling_direction'):,}"]
    return "\n".join(lines) + "\n"


def histograms(results: Results) -> str:
    """An SVG picture: for each family and verdict, how many trials had each share of directions."""
    families = [name for name in FAMILIES if any(task[0] == name for task in results)]
    marks = ['<rect width="100%" height="100%" fill="white"/>']
    for row, name in enumerate(families):
        for column, (verdict, colour) in enumerate(_COLOURS.items()):
            shares = [r[verdict] / task[3] for task, r in results.items() if task[0] == name]
            counts = np.histogram(shares, bins=20, range=(0, 1))[0]
            marks += [
                f'<g transform="translate({20 + 340 * column} {110 + 140 * row})">',
                f'<text y="-88">{name}, {verdict} (tallest bar: {counts.max()})</text>',
                *(
                    f'<rect x="{15 * k}" y="{-h:.1f}" width="14" height="{h:.1f}" fill="{colour}"/>'
                    for k, h in enumerate(80 * counts / counts.max())
                ),
                '<path d="M0 0H300" stroke="black"/>',
                *(
                    f'<text x="{3 * p}" y="16" text-anchor="middle">{p}%</text>'
                    for p in (0, 50, 100)
                ),
                "</g>",
            ]
    size = f'width="690" height="{140 * len(families)}" font-family="sans-serif" font-size="12"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {size}>', *marks, "</svg>\n"])


def chance_within(tries: int, good: int, directions: int) -> float:
    """The chance that ``tries`` directions, drawn from those tested, include a good one."""
    tries = min(tries, directions)
    return 1 - comb(directions - good, tries) / comb(directions, tries)


def worst_cases(results: Results) -> dict[tuple[str, str], Task]:
    """For each family and verdict, the trial in which the fewest directions had that verdict."""
    worst: dict[tuple[str, str], Task] = {}
    for task, row in results.items():
        for verdict in TRIES:
            rival = worst.setdefault((task[0], verdict), task)
            if row[verdict] < results[rival][verdict]:
                worst[task[0], verdict] = task
    return worst


def _tries_table(results: Results) -> list[str]:
    """How soon random directions find a pole: over each family, and for its worst members."""
    lines = [
        f"| Family | Shellable in {TRIES['shellable']} tries, % "
        f"| Sinkable in {TRIES['sinkable']} tries, % "
        "| Mean tries to shell the worst | Mean tries to sink the worst |",
        "|---|---|---|---|---|",
    ]
    worst = worst_cases(results)
    for name in (name for name in FAMILIES if (name, "shellable") in worst):
        shares, means = [], []
        for verdict, tries in TRIES.items():
            own = [(row[verdict], task[3]) for task, row in results.items() if task[0] == name]
            shares.append(f"{100 * np.mean([chance_within(tries, *pair) for pair in own]):.1f}")
            good, directions = results[worst[name, verdict]][verdict], worst[name, verdict][3]
            means.append(f"{directions / good:.1f}" if good else f"over {directions:,}")
        lines.append(f"| {' | '.join([name, *shares, *means])} |")
    return lines


def _resume(path: Path) -> Results:
    """The finished trials. A last line that was cut short is removed from the file."""
    text = path.read_bytes() if path.exists() else b""
    header = ",".join(COLUMNS).encode() + b"\n"
    if not header.startswith(text.replace(b"\r\n", b"\n")[: len(header)]):
        raise ValueError("it is not a table of these trials")
    with path.open("ab") as file:
        file.truncate(whole := text.rfind(b"\n") + 1)
        file.write(b"" if whole else header)
    results: Results = {}
    for family, *cells in csv.reader(text[:whole].decode().splitlines()[1:]):
        trial, seed, directions, *counts = map(int, cells)
        results[family, trial, seed, directions] = dict(zip(COLUMNS[4:], counts, strict=True))
    return results


def _run(tasks: list[Task], results: Results, path: Path, jobs: int) -> None:
    missing = [(task, path.parent / "counterexamples") for task in tasks if task not in results]
    if not missing:
        return
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # For the workers, which have a core each.
    start = shown = time.monotonic()
    print(f"{len(missing):,} of {len(tasks):,} trials to run", file=sys.stderr, flush=True)
    with (
        get_context("spawn").Pool(min(jobs, len(missing)), signal, (SIGINT, SIG_IGN)) as pool,
        path.open("a", newline="") as file,
    ):
        for done, (task, counts) in enumerate(pool.imap(_work, missing), start=1):
            results[task] = counts
            row = [*task, *(counts[column] for column in COLUMNS[4:])]
            print(*row, sep=",", file=file, flush=True)
            if (now := time.monotonic()) - shown > 5:
                shown, minutes = now, (now - start) * (len(missing) / done - 1) / 60
                print(f"{done:,} of {len(missing):,}; {minutes:.0f} min left", file=sys.stderr)


def _work(job: tuple[Task, Path]) -> tuple[Task, dict[str, int]]:
    task, folder = job
    return task, run_trial(*task, folder)


def _parser() -> argparse.ArgumentParser:
    def natural(text: str) -> int:
        if not text.isdecimal():
            raise argparse.ArgumentTypeError(f"{text} is not a whole number")
        return int(text)

    def positive(text: str) -> int:
        if natural(text) == 0:
            raise argparse.ArgumentTypeError("must be at least 1")
        return int(text)

    parser = argparse.ArgumentParser(prog="tools/run.py experiment", description=__doc__)
    add = parser.add_argument
    add("--families", nargs="+", choices=list(FAMILIES), default=list(FAMILIES))
    add("--trials", type=positive, help="triangulations in each family (default: 200 to 800)")
    add("--directions", type=positive, default=5000, help="for each triangulation (default: 5000)")
    add(
        "--climb",
        type=positive,
        metavar="MINUTES",
        help="seek a drawing with no sinking pole instead",
    )
    add("--circles", type=int, choices=(3, 4), default=3, help="climb on 24 or on 48 vertices")
    add("--seed", type=natural, default=0)
    add("--jobs", type=positive, default=os.cpu_count() or 1, help="processes (default: all cores)")
    add("--out", type=Path, default=OUT / "experiment", help="folder (default: out/experiment)")
    return parser


if __name__ == "__main__":
    sys.exit(main())
