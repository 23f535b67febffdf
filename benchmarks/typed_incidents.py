"""Score the reader on whole typed incidents: call signs, facts, speakers and findings.

python benchmarks/typed_incidents.py [FOLDER ...] [--misses]

A folder holds units.csv and a .tsv for each incident. scripts/README.md gives the columns.
"""

import argparse
import csv
from collections import Counter
from pathlib import Path

import phraseology as ph

SCRIPTS = Path(__file__).parent / "scripts"
SHARED = Path(__file__).resolve().parents[2] / "shared" / "cases" / "traffic"

Row = dict[str, str]


def is_same(found: str, label: str) -> bool:
    """A -johto call or a hospital may carry a place or a ward that its label leaves out."""
    found, label = (text.replace(" ", "").upper() for text in (found, label))
    is_name = not any(map(str.isdigit, label))
    return found == label or (is_name and found.startswith(label))


def listed(cell: str) -> list[str]:
    return [] if cell == "none" else cell.split(",")


def call_signs(row: Row, message: ph.Message) -> Counter[str]:
    left = listed(row["expected"])
    counts = Counter(said=len(left))
    for mention in message.mentions:
        if mention.id is None:
            continue
        label = next((label for label in left if is_same(mention.id, label)), None)
        if label and mention.status == "match":
            left.remove(label)
            counts["right"] += 1
        elif not label:
            counts["wrong" if mention.status == "match" else "stray"] += 1
    counts["not found"] = len(left)
    return counts


def facts(row: Row, message: ph.Message) -> Counter[str]:
    wanted = Counter(listed(row["facts"]))
    found = Counter(f"{fact.kind}={fact.value}" for fact in message.facts)
    counts = {"facts": wanted, "facts missed": wanted - found, "facts extra": found - wanted}
    return Counter({name: each.total() for name, each in counts.items()})


def speaker(row: Row, message: ph.Message) -> Counter[str]:
    if row["speaker"] == "?":
        return Counter({"speakers unclear": 1, "speakers guessed": message.speaker is not None})
    if message.speaker is None:
        return Counter(["speakers", "speakers not given"])
    is_right = is_same(message.speaker, row["speaker"])
    return Counter(["speakers", "speakers right" if is_right else "speakers wrong"])


def findings(row: Row, found: list[ph.Finding]) -> Counter[str]:
    if row["breach"] in ("advice", "unsure"):
        return Counter({"advice as breach": any(each.level == "breach" for each in found)})
    if row["breach"] != "none":
        return Counter({"breaches": 1, "breaches missed": not found})
    levels = Counter(f"false {finding.level}" for finding in found)
    return levels + Counter(["correct lines"])


_MISSES = (
    *("wrong", "stray", "not found", "facts missed", "facts extra", "speakers not given"),
    *("speakers wrong", "speakers guessed", "breaches missed", "false breach", "false advice"),
    "advice as breach",
)


def score(incident: Path, register: ph.Register, show_misses: bool) -> Counter[str]:
    rows = list(csv.DictReader(incident.read_text("utf-8").splitlines(), delimiter="\t"))
    text = "\n".join(row["text"] for row in rows)
    all_findings = ph.check(text, register)
    total: Counter[str] = Counter()
    for row, message in zip(rows, ph.read_messages(text, register), strict=True):
        found = [finding for finding in all_findings if finding.line == message.line]
        counts = call_signs(row, message)
        if "speaker" in row:
            counts += facts(row, message) + speaker(row, message) + findings(row, found)
        total += counts
        if show_misses and (misses := [name for name in _MISSES if counts[name]]):
            mentions = [(m.id or m.reason.key, m.party) for m in message.mentions]
            reported = [fact.value for fact in message.facts]
            rules = [(finding.reason.key, finding.mention.text) for finding in found]
            print(", ".join(misses), "|", " | ".join(row.values()))
            print("   ", mentions, reported, message.speaker, rules)
    return total


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--misses", action="store_true", help="print each line that differs")
    args = parser.parse_args()
    for folder in args.folders or [SHARED, SCRIPTS / "tuning", SCRIPTS / "report"]:
        if not folder.is_dir():
            print(f"{folder}: skipped, since it is not there.")
            continue
        register = ph.Register.load(folder / "units.csv")
        total: Counter[str] = Counter()
        for incident in sorted(folder.glob("*.tsv")):
            total += score(incident, register, args.misses)
        print(f"{folder.name}:", ", ".join(f"{n} {name}" for name, n in sorted(total.items())))


if __name__ == "__main__":
    main()
