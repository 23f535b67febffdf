"""Finds messages that lack a language, misplace a placeholder, or bypass the catalogues.

Run `python -m tests.messages.audit [FILE_OR_FOLDER...]` for a list. English that no user is meant
to read, such as the complaint about a programming error, is marked `# not a message` on its line.
"""

import ast
import re
import string
import sys
from pathlib import Path

from phraseology.messages import catalogue

PACKAGE = Path(catalogue.__file__).parents[1]
MARK = "# not a message"

_MAKERS = ("msg", "tr")
_SHOWERS = ("print", "warn", "input", "refusal", "HTTPException", "tqdm")
_SHOWN_KEYWORDS = ("help", "description", "epilog", "desc", "title", "detail")
_FOR_PROGRAMMERS = ("TypeError", "AttributeError", "AssertionError", "NotImplementedError")
_PATTERN_CALLS = ("compile", "match", "fullmatch", "search", "sub", "findall", "finditer", "split")
_SQL = re.compile(
    r"\b(SELECT|INSERT|REPLACE|UPDATE|DELETE|CREATE|ALTER|PRAGMA|WHERE|ORDER BY|BEGIN)\b"
)
_WORD = re.compile(r"(?<![\w./<=\\-])[A-Za-z][a-z]{2,}(?![\w/=(-]|\.\w)")
_SENTENCE = re.compile(r"\s*[A-Z][a-z]+(:\s| .*[a-z}][.:?]$)")
_ENGLISH = re.compile(
    r"(?:^|(?<=[ (]))(the|is|are|was|were|has|have|not|no|of|to|and|or|in|for|with|from|than|"
    r"cannot|must|it|its|an?|by|be|at|as|only|line|on|your|could)(?= )",
    re.IGNORECASE,
)


def placeholders(template):
    """The names with their formats. A translation may quote a value in its own way."""
    fields = string.Formatter().parse(template)
    named = {(name, spec) for _, name, spec, _ in fields if name is not None}
    return named | {(field, "") for field in re.findall(r"%(?:\(\w+\))?[.\d]*[sdrf]", template)}


def catalogues():
    return {path: catalogue.read(path) for path in sorted(catalogue.FOLDER.glob("*.toml"))}


def entry_faults(files):
    seen = {}
    for path, entries in files.items():
        for english, entry in entries.items():
            if seen.setdefault(english, entry) != entry:
                yield f"{path.name}: another catalogue translates it differently: {english!r}"
            for lang in ("fi", "sv"):
                if not entry.get(lang, "").strip():
                    yield f"{path.name}: no {lang}: {english!r}"
                elif placeholders(entry[lang]) != placeholders(english):
                    yield f"{path.name}: other placeholders in {lang}: {english!r}"
                elif entry[lang] == english and _is_prose(english):
                    yield f"{path.name}: {lang} is still English: {english!r}"


def _called(node):
    if not isinstance(node, ast.Call):
        return ""
    return getattr(node.func, "id", None) or getattr(node.func, "attr", "")


def _text(node):
    """The literal, with {} for what an f-string fills in."""
    if isinstance(node, ast.JoinedStr):
        return "".join(_text(part) or "{}" for part in node.values)
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return node.value
    return None


def _is_prose(text):
    words = _WORD.findall(text)
    is_word_list = re.fullmatch(r"[a-zåäö ]+", text) and not text.isascii()
    if _SQL.search(text) or is_word_list or not words:
        return False
    is_sentence = " " in text.strip() and _SENTENCE.match(text)
    return bool(is_sentence or _ENGLISH.search(text))


class Source:
    """One module: the messages that it makes, and its faults."""

    def __init__(self, code, name, known):
        self.name, self.known = name, known
        self.lines = code.splitlines()
        self.messages, self.faults = set(), []
        self._visit(ast.parse(code), shown=False)

    def _fault(self, node, what):
        if not any(MARK in line for line in self.lines[node.lineno - 1 : node.end_lineno]):
            self.faults.append(f"{self.name}:{node.lineno}: {what}")

    def _visit(self, node, shown):
        """`shown` is whether a literal here goes straight to the user, so that one word counts."""
        is_docstring = isinstance(node, ast.Expr) and _text(node.value) is not None
        is_repr = isinstance(node, ast.FunctionDef) and node.name == "__repr__"
        if (
            is_docstring
            or is_repr
            or isinstance(node, ast.Assert)
            or _called(node) in _FOR_PROGRAMMERS
        ):
            return
        if (text := _text(node)) is not None:
            self._literal(node, text, shown)
        elif isinstance(node, ast.Call):
            self._call(node)
        else:
            if isinstance(node, ast.BinOp) and "msg" in (_called(node.left), _called(node.right)):
                self._fault(node, "a glued message stays English: use joined()")
            passes_on = isinstance(node, ast.IfExp | ast.BinOp | ast.BoolOp)
            for child in ast.iter_child_nodes(node):
                self._visit(child, shown and passes_on)

    def _literal(self, node, text, shown):
        words = _WORD.findall(text.replace("phraseology", ""))
        if _is_prose(text) or (shown and words):
            self._fault(node, f"English outside msg() or tr(): {text!r}")
        for part in getattr(node, "values", ()):
            if isinstance(part, ast.FormattedValue):
                if _called(part.value) == "msg" or getattr(part.value, "id", "") == "error":
                    self._fault(node, "an f-string keeps a message or an error English")
                self._visit(part.value, shown)

    def _call(self, node):
        name, arguments = _called(node), node.args
        if name == "in_languages":
            return
        if name in _MAKERS:
            self._message(node)
        if name in _MAKERS or (name in _PATTERN_CALLS and ast.unparse(node).startswith("re.")):
            arguments = arguments[1:]
        if name in ("print", "input") and any(_called(a) == "msg" for a in arguments):
            self._fault(node, "a printed msg() stays English: use tr()")
        is_error = name.endswith("Error") and name not in ("ValueError", "KeyError")
        # argparse shows this one's text as it is, and no program sees it.
        if is_error and name != "ArgumentTypeError" and any(_called(a) == "tr" for a in arguments):
            self._fault(node, "str(error) must stay English: use msg()")
        self._visit(node.func, shown=False)
        for place, argument in enumerate(arguments):
            is_kind = name == "refusal" and place == 1
            shows = is_error or name in _SHOWERS or name == "add_argument_group"
            self._visit(argument, shows and not is_kind)
        for keyword in node.keywords:
            self._visit(keyword.value, keyword.arg in _SHOWN_KEYWORDS)

    def _message(self, node):
        template = node.args[0]
        if not isinstance(template, ast.Constant):
            self._fault(node, "the message must be a plain literal")
            return
        self.messages.add(template.value)
        if template.value not in self.known:
            self._fault(node, f"in no catalogue: {template.value!r}")
        fields = {name for _, name, _, _ in string.Formatter().parse(template.value)} - {None}
        if fields != {keyword.arg for keyword in node.keywords}:
            self._fault(node, f"placeholders and values differ: {template.value!r}")


def sources(paths):
    known = {english for entries in catalogues().values() for english in entries}
    for given in map(Path, paths):
        for path in sorted(given.rglob("*.py")) if given.is_dir() else [given]:
            yield Source(path.read_text(encoding="utf-8"), path.as_posix(), known)


if __name__ == "__main__":
    faults = list(entry_faults(catalogues()))
    faults += [fault for source in sources(sys.argv[1:] or [PACKAGE]) for fault in source.faults]
    print(*faults, f"{len(faults)} faults", sep="\n")
    sys.exit(bool(faults))
