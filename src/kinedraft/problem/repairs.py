"""What to say when TOML refuses a line: the cause, and the line as it should be."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator

from kinedraft.errors import Fix, InputError

# Strings and comments. An unclosed string runs on to the end, so that nothing is scanned twice.
# A prime after a letter opens no string.
VERBATIM = re.compile(
    r'''("""(?:[^"\\]|\\[\s\S]|"(?!""))*+"{0,5}|"(?:[^"\\\n]|\\.)*+"?|#.*'''
    r"""|(?<![\w'])(?:'''(?:[^']|'(?!''))*+'{0,5}|'[^'\n]*+'?))"""
)
_WIDEST = 300
_CURLY = str.maketrans(dict.fromkeys("“”„«»″", '"') | dict.fromkeys("‘’‚", "'"))
_BARE_VALUE = re.compile(
    r"""(?<=[=,\[])(\s*+)((?:[^,\[\]{}="'\0]|(?<=\d),(?=\d+\s*[^\W\d]))++)(?=[,\]}]|$)"""
)


def explain(text: str, complaint: str) -> InputError:
    lines = text.rstrip().split("\n")
    place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)$", complaint)
    number = min(int(place[1]) if place and place[1] else len(lines), len(lines))
    reason = complaint[: place.start() if place else None][:100]
    if not reason.startswith("Cannot"):
        number = _opening_line(lines, number)
    line = lines[number - 1].strip()
    cause, remedy, mended = _diagnosis(line, reason)
    typed = "".join(c if c.isprintable() else " " for c in line[:_WIDEST])
    fixes = [Fix(text, line=number) for text in mended]
    return InputError(f"{cause}\n    {typed}\n ", remedy, key=f"line {number}", fixes=fixes)


def _opening_line(lines: list[str], number: int) -> int:
    """A quote or bracket left open is noticed only on a later line, which is itself in order."""
    if lines[number - 1].strip() and not _parses(lines[number - 1]):
        return number
    earlier = range(number - 1, max(number - 20, 0), -1)
    return next((n for n in earlier if "=" in lines[n - 1] and not _parses(lines[n - 1])), number)


def _diagnosis(line: str, reason: str) -> tuple[str, str, list[str]]:
    """The cause, the remedy, and each line that the remedy would put in this one's place."""
    if reason.startswith("Cannot") and _parses(line):
        return *_repeated(line), []
    if line.startswith("```"):
        cause = "this line belongs to the page that the problem was copied from."
        return cause, "Delete it, and its twin.", [""]
    if thousands := re.search(r"=\s*(-?[1-9]\d{0,2}),(\d{3})(?![\d,.])", line[:_WIDEST]):
        small, large = f"{float(thousands[1] + '.' + thousands[2]):g}", thousands[1] + thousands[2]
        return (
            "the comma is ambiguous: it may be a decimal point or mark thousands.",
            f"Write {small} or {large}.",
            [_quote_values(line[: thousands.start(1)] + n + line[thousands.end() :]) for n in (small, large)],
        )
    if len(line) <= _WIDEST and not _parses(line):
        for cause, mended in _repairs(line):
            if _parses(mended):
                return cause, f"Write:\n    {mended}", [mended]
    return (
        f"this is not valid TOML ({reason[:1].lower()}{reason[1:]}).",
        'Each line is a [table], a # comment, or key = value with text in "double quotes".',
        [],
    )


def _repeated(line: str) -> tuple[str, str]:
    if not line.startswith("["):
        return f"{line.partition('=')[0].strip()[:40]} is given twice.", "Keep one of its lines."
    table = line.strip("[").partition("]")[0].strip()
    remedy = "Put all its entries under one heading."
    if table.lower() in ("drive", "contacts"):
        remedy = f"For several, head each one [[{table}]]."
    elif table.lower() == "links":
        remedy = "Use one [links] table, or the list links = [...], but not both."
    return f"{table[:40]} is given twice.", remedy


def _repairs(line: str) -> Iterator[tuple[str, str]]:
    """Each repair builds on those before it, so that a line with two slips is mended whole."""
    cause, (key, equals, value) = "", line.partition("=")
    for why, repair in (
        ("curly quotes, as a word processor makes them, are not TOML's quotes.", _straighten),
        ("a key and its value are joined by =.", _equals),
        ("a pair of numbers goes in square brackets, with a comma between.", _bracket),
        ("a bare number takes a decimal point, with a digit on each side and no comma.", _point),
        ("a backslash or an inch mark needs single quotes around it.", _single_quote),
        ("a key with spaces or signs in it needs quotes.", _quote_key),
        ("a quote or bracket is not closed on its line.", _close),
        ("no comma may come before }.", lambda line: re.sub(r",\s*\}", " }", line)),
        ("a value with a unit or a word in it needs quotes.", _quote_values),
    ):
        mended = repair(line)
        if mended != line:
            cause, line = cause or why, mended
            yield cause, line
    if equals and value.strip() and not re.search(r'["\[{]', value):
        yield "text needs quotes.", f'{key}= "{value.strip()}"'


def _parses(line: str) -> bool:
    try:
        tomllib.loads(line)
    except ValueError:
        return False
    return True


def _straighten(line: str) -> str:
    return line.translate(_CURLY)


def _equals(line: str) -> str:
    line = re.sub(r"^(?://|;|%)\s*", "# ", line)
    return line if "=" in line else re.sub(r"^(\w+)(?:\s*:\s*|\s+(?=[-\d\"\[]))", r"\1 = ", line)


def _bracket(line: str) -> str:
    number = r"-?[\d.]+"
    # Where the comma is the decimal point, a semicolon parts the pair.
    line = re.sub(r"[(\[][-\d, ]+;[-\d, ]+[)\]]", lambda pair: pair[0].replace(",", "."), line)
    line = re.sub(rf"\(\s*({number})\s*[,; ]\s*({number})\s*\)", r"[\1, \2]", line)
    line = re.sub(rf"\[\s*({number})\s*[; ]\s*({number})\s*\]", r"[\1, \2]", line)
    return re.sub(rf"^([^=]*=\s*)({number}), +({number})(?=\s*(#|$))", r"\1[\2, \3]", line)


def _point(line: str) -> str:
    line = re.sub(r"(=\s*-?\d+),(\d+)(?=\s*(?:[,}#]|$))", r"\1.\2", line)
    line = re.sub(r"([=,\[]\s*-?)\.(?=\d)", r"\g<1>0.", line)
    line = re.sub(r"([=,\[]\s*-?)0+(?=\d)", r"\1", line)
    return re.sub(r"(?<=\d)\.(?=\s*(?:[,}\]#]|$))", "", line)


def _single_quote(line: str) -> str:
    line = re.sub(r'=\s*"([^"\']*\\[^"\']*)"', r"= '\1'", line)
    return re.sub(r'=\s*"?([\d. /]+)""?(?=\s*(#|$))', "= '\\1\"'", line)


def _quote_key(line: str) -> str:
    key, equals, value = line.partition("=")
    return f'"{key.strip()}" ={value}' if equals and re.search(r"[^-\w.\"']|[^\0-~]", key.strip()) else line


def _close(line: str) -> str:
    if "#" in line:
        return line
    line += '"' * (line.count('"') % 2)
    return line + "]" * (line.count("[") - line.count("]")) + " }" * (line.count("{") - line.count("}"))


def _quote_values(line: str) -> str:
    def quoted(found: re.Match[str]) -> str:
        value = found[2].rstrip()
        if not value or _parses(f"v = {value}"):
            return found[0]
        return f'{found[1]}"{value}"{found[2][len(value) :]}'

    if line.startswith("[") and "=" not in line:
        return line
    parts = VERBATIM.split(line)
    for index in range(0, len(parts), 2):
        # A mark stands for the string that follows, so that its first half is not taken for a whole value.
        string_next = index + 1 < len(parts) and not parts[index + 1].startswith("#")
        parts[index] = _BARE_VALUE.sub(quoted, parts[index] + ("\0" if string_next else "")).rstrip("\0")
    return "".join(parts)
