"""Any text as LaTeX that is pure ASCII, and needs no package."""

import re
import unicodedata

from ..formats.text import CONTROL

_TEXT = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    **{"–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "…": r"\dots{}"},
    **{"ß": r"\ss{}", "æ": r"\ae{}", "Æ": r"\AE{}", "ø": r"\o{}", "Ø": r"\O{}", "ı": r"\i{}"},
    **{"ł": r"\l{}", "Ł": r"\L{}", "œ": r"\oe{}", "Œ": r"\OE{}", "§": r"\S{}", "†": r"\dag{}"},
}
_MATH = {
    **{"≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "≈": r"\approx", "≡": r"\equiv", "∼": r"\sim"},
    **{"≪": r"\ll", "≫": r"\gg", "∈": r"\in", "∉": r"\notin", "⊂": r"\subset", "⊆": r"\subseteq"},
    **{"−": "-", "±": r"\pm", "×": r"\times", "·": r"\cdot", "⋅": r"\cdot", "÷": r"\div"},
    **{"⊕": r"\oplus", "⊗": r"\otimes", "∘": r"\circ", "∩": r"\cap", "∪": r"\cup", "⊥": r"\perp"},
    **{"→": r"\to", "←": r"\gets", "↦": r"\mapsto", "⇒": r"\Rightarrow", "∞": r"\infty"},
    **{"⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil", "√": r"\surd"},
    **{"⟨": r"\langle", "⟩": r"\rangle", "∑": r"\sum", "∂": r"\partial", "∅": r"\emptyset"},
    **{"ℓ": r"\ell", "′": "{}'", "°": r"{}^\circ", "ε": r"\varepsilon", "φ": r"\varphi"},
    **{"ϑ": r"\vartheta", "ς": r"\varsigma", "λ": r"\lambda", "Λ": r"\Lambda", "ο": "o"},
    **{
        greek: f"\\mathrm{{{latin}}}"
        for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)
    },
}
#: The commands for combining marks.
_ACCENTS = {
    **{"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u"},
    **{"\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0327": "c"},
}
_GREEK = re.compile("[α-ωΑ-ΡΣ-Ω]")


def _greek(letter: str) -> str:
    name = unicodedata.name(letter).split()[-1]
    return f"$\\{name.capitalize() if letter.isupper() else name.lower()}$"


def _character(character: str) -> str:
    if character in _TEXT or character.isascii():
        return _TEXT.get(character, character)
    if character in _MATH:
        return f"${_MATH[character]}$"
    if _GREEK.fullmatch(character):
        return _greek(character)
    plain = unicodedata.normalize("NFKD", character)
    kind = unicodedata.decomposition(character).partition(" ")[0]
    if kind in ("<super>", "<sub>"):
        return f"\\text{kind.strip('<>')}script{{{escaped(plain)}}}"
    if len(plain) == 2 and plain[0].isascii() and plain[0].isalpha() and plain[1] in _ACCENTS:
        return f"\\{_ACCENTS[plain[1]]}{{{plain[0]}}}"
    if len(plain) == 1 and plain != character:
        return _character(plain)
    return f"{{[U+{ord(character):04X}]}}"


def escaped(text: str) -> str:
    """The text for LaTeX. A character that its fonts lack appears by its number.

    Examples:
        >>> print(escaped("ρ ≤ 2⁸, 5% für 中"))
        $\\rho$ $\\leq$ 2\\textsuperscript{8}, 5\\% f\\"{u}r {[U+4E2D]}
    """
    composed = unicodedata.normalize("NFC", CONTROL.sub(" ", text))
    # "$$" would start a display.
    return re.sub(r"(?<!\\)\$\$", "${}$", "".join(map(_character, composed)))
