"""Text for consoles whose encoding has no Greek letters, such as cp1252."""

import sys

_PLAIN_SPELLINGS = {"ρ": "rho", "χ": "chi", "±": "+/-", "×": "x", "−": "-", "–": "-", "≈": "~", "⁹": "^9"}


def can_encode(text: str, stream: object) -> bool:
    try:
        text.encode(getattr(stream, "encoding", None) or "utf-8")
    except (UnicodeError, LookupError):
        return False
    return True


def printable(text: str) -> str:
    """Spells out each symbol that standard output could not print."""
    return "".join(letter if can_encode(letter, sys.stdout) else _PLAIN_SPELLINGS.get(letter, "?") for letter in text)
