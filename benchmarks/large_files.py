"""Time and memory for reading registers and logs of 20,000 and 200,000 cells.

    python -m benchmarks.large_files

Each file is read in a process of its own. Ten times the cells should cost about ten times as much.
"""

import itertools
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import openpyxl

from phraseology import Register
from phraseology.signs import default_grammar
from phraseology.traffic.log import load_log

SIZES = (20_000, 200_000)
COLUMNS = 5

Rows = Iterator[list[str]]


def ids() -> Iterator[str]:
    regions = default_grammar().areas_of("R").entries
    return (f"R{r}{n}{s}" for s in ("", "B") for n in range(1000, 9999) for r in regions)


def fleet(cells: int) -> Rows:
    yield ["Asema", "Tunnus", "Tyyppi", "Rek.nro", "ISSI"]
    for n, id in enumerate(itertools.islice(ids(), cells // COLUMNS)):
        plate = f"A{chr(65 + n // 1000 % 26)}{chr(65 + n // 26_000)}-{n % 1000}"
        yield [f"Asema {n // 10}", id, "Sammutusauto", plate, str(1_000_000 + n)]


def matrix(cells: int) -> Rows:
    yield ["Asema", "Sammutusauto", "Säiliöauto", "Tikas", "Vene"]
    units = ids()
    for n in range(cells // COLUMNS):
        yield [f"Asema {n}", *itertools.islice(units, COLUMNS - 1)]


def log(cells: int) -> Rows:
    yield ["Pvm", "Aika", "Puheryhmä", "Puhuja", "Viesti"]
    units = itertools.cycle(itertools.islice(ids(), 100))
    for n, id in zip(range(cells // COLUMNS), units, strict=False):
        clock = f"{n // 3600:02}:{n // 60 % 60:02}:{n % 60:02}"
        yield ["1.3.2026", clock, f"PI PEL {n % 3}", id, f"{id} kohteessa, matka {n} m"]


def write(path: Path, rows: Rows) -> None:
    if path.suffix == ".csv":
        path.write_text("\n".join(";".join(row) for row in rows), "utf-8")
        return
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(path)


def measure(path: Path) -> tuple[int, float, float]:
    """What was read, the CPU seconds, and the megabytes that the process grew by."""
    Register(["RPI101", "Tampere 11"])  # loads the grammar
    before, started = peak_megabytes(), time.process_time()
    if path.stem == "log":
        count = len(load_log(path.read_bytes(), path.name).lines)
    else:
        count = len(Register.load(path))
    return count, time.process_time() - started, peak_megabytes() - before


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> None:
    files = [(fleet, ".csv"), (fleet, ".xlsx"), (matrix, ".csv"), (log, ".csv"), (log, ".xlsx")]
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool,
    ):
        for (rows, ending), cells in itertools.product(files, SIZES):
            path = Path(folder, rows.__name__ + ending)
            write(path, rows(cells))
            count, seconds, megabytes = pool.submit(measure, path).result()
            cost = f"{seconds:6.2f} s {megabytes:5.0f} MB"
            print(f"{path.name:11} {cells:7,} cells {count:7,} read {cost}", flush=True)


if __name__ == "__main__":
    main()
