"""A matrix as a table of text, with a line for each row.

This covers CSV in any locale, with the headings and indices of pandas and R, `numpy.savetxt`, and
rows of digits. Titles are free text, so the last row decides what the delimiter is and how long a
row is.
"""

import csv
import itertools
import re

from ...algebra import GF
from . import cells, doubts, elements, layout
from .document import Document, Matrix
from .entries import Row, close_up, is_entry, matrix_of

#: A spreadsheet's empty row, or a rule such as "---+---".
_BLANK = re.compile(r'[\s,;"]*|[\s|:+]*(?:[-=_]{3,}+[\s|:+]*+)++')
#: In the order of preference. Beside any of the others, a comma is a decimal mark.
_DELIMITERS = (";", "\t", "|", ",")
#: What may follow the last entry of a row.
_ROW_ENDS = ",;"
#: The headings of a column of row labels.
_INDEX_HEADING = re.compile(r"|index|idx|id|rows?|row\.names|unnamed: 0|nr\.?|no\.", re.IGNORECASE)
#: R's `write.table` puts quotes around the number of a row, and none around its entries.
_QUOTED_LABEL = re.compile(r'"\d+"[^"]+')
#: In a title, fewer digits than this are not taken for a row of digits.
_LEAST_DIGITS = 5


def recognises(document: Document) -> bool:
    """A table has no mark of its own, so any text may be one."""
    return True


def read(document: Document) -> Matrix:
    """The matrix in the text."""
    lines = layout.unwrapped(layout.without_comments(document.lines))
    heading, rows = _heading_and_body(_rows(lines), lines, document)
    rows = _without_size_line(_without_labels(heading, _without_name(rows), lines))
    rows = doubts.with_digits_apart(rows, document)
    matrix = matrix_of(rows, document)
    if not document.states_size(matrix.shape):
        cells.check_not_rounded(itertools.chain.from_iterable(row.cells for row in rows))
    doubts.warn_of_blocks(rows, matrix, document)
    return doubts.without_bare_indices(matrix, document)


def _rows(lines: list[str]) -> list[Row]:
    """The cells of each line that has any."""
    contents = {n: line.strip(" ") for n, line in enumerate(lines, 1) if not _BLANK.fullmatch(line)}
    if not contents:
        return []
    delimiter = _delimiter(list(contents.values()))
    rows = []
    for number, line in contents.items():
        try:
            row = _split(line, delimiter)
        except csv.Error as error:
            raise ValueError(f"line {number}: {error}") from None
        if row:
            rows.append(Row(number, row))
    return rows


def _delimiter(lines: list[str]) -> str:
    numeric = (line for line in reversed(lines) if not layout.is_title(line))
    last_row = next(numeric, lines[-1]).strip().rstrip(_ROW_ENDS)
    if not last_row:
        return ";"
    delimiter = next((mark for mark in _DELIMITERS if mark in last_row), " ")
    # One column with decimal commas has its semicolons only at the ends of the lines.
    is_spaced = re.search(r"\w +\w", last_row)
    if delimiter in (" ", ",") and not is_spaced and all(x.rstrip().endswith(";") for x in lines):
        return "," if last_row.count(",") > 1 else ";"
    # Between entries with spaces, a bar or a tab only sets blocks apart.
    is_mixed = re.fullmatch(r"[\d\s|]+", last_row) and re.search(r"\d +\d(?!\d\d)", last_row)
    return " " if is_mixed else delimiter


def _split(line: str, delimiter: str) -> list[str]:
    """The cells of a line, without quotes, and without empty ones at the end."""
    if delimiter == " ":
        line = re.sub(r"[\t|]", " ", line).strip()
    reader = csv.reader([close_up(line)], delimiter=delimiter, skipinitialspace=True)
    row = [cell.strip() for cell in next(reader)]
    if delimiter in (" ", ","):
        row = [cell.rstrip(_ROW_ENDS) for cell in row]
    while row and not row[-1]:
        row.pop()
    return row


def _indent(row: Row) -> int:
    return next(column for column, cell in enumerate(row.cells) if cell)


def _has_digit_row(line: str, length: int) -> bool:
    """Whether a line has a word of this length with at most one character that is no digit."""
    words = (word for word in re.findall(r"\w+", line) if len(word) == length >= _LEAST_DIGITS)
    return any(sum(map(str.isdigit, word)) >= length - 1 for word in words)


def _is_title(row: Row, line: str, last: Row) -> bool:
    """Whether a line is made of words, and cannot be a row with some entries damaged."""
    written = row.cells[_indent(row) :]
    width = len(last.cells) - _indent(last)
    if not layout.is_title(line, width) or (
        width == 1 and _has_digit_row(line, len(last.cells[0]))
    ):
        return False
    if all(map(is_entry, written)):
        # Headings such as "a, b" look like elements, but have no powers and no repetition.
        return all(map(str.isalnum, written)) and len(set(filter(_is_name, written))) == len(
            written
        )
    has_words = written[0][0].isalpha() or bool(layout.WORD.search(line))
    if len(written) != width:
        return has_words
    has_entry = any(cells.is_number(x) or ("^" in x and is_entry(x)) for x in written)
    is_damaged = cells.is_spreadsheet_artefact(written[0]) or (
        width == 1 and written[0][0].isdigit() and " " not in written[0]
    )
    return has_words and not has_entry and not is_damaged


def _is_name(cell: str) -> bool:
    return cell.isidentifier() and cell.lower() not in ("true", "false")


def _is_generator(heading: Row, body: list[Row], document: Document) -> bool:
    """Whether the heading of a single column is rather its first element, such as a."""
    [name, *others] = heading.cells
    if others or not elements.symbolic(name) or any(len(row.cells) > 1 for row in body):
        return False
    if not body or any(name in row.cells[0] for row in body):
        return True
    if (
        isinstance(document.field, GF)
        and document.field.degree > 1
        and '"' not in document.lines[heading.line - 1]
    ):
        document.warn(
            f"{name} in line {heading.line} is read as a heading; the element is {name}^1"
        )
    return False


def _heading_and_body(
    rows: list[Row], lines: list[str], document: Document
) -> tuple[list[str], list[Row]]:
    """The last of the titles and the rows below it, without empty columns on their left."""
    if not rows:
        return [], []
    last = next((row for row in reversed(rows) if any(map(is_entry, row.cells))), rows[-1])
    titles = list(itertools.takewhile(lambda row: _is_title(row, lines[row.line - 1], last), rows))
    if titles and _is_generator(titles[-1], rows[len(titles) :], document):
        titles.pop()
    body = rows[len(titles) :]
    for row in body[1:]:
        if len(row.cells) != len(last.cells) and _is_title(row, lines[row.line - 1], last):
            raise ValueError(
                f"line {row.line} is text below some rows; make it a comment with #, "
                "or give each of several matrices a line such as 'G ='"
            )
    margin = min(map(_indent, body), default=0)
    heading = titles[-1].cells[margin:] if titles else []
    return heading, [Row(row.line, row.cells[margin:]) for row in body]


def _without_name(rows: list[Row]) -> list[Row]:
    """Drops "G =" before a first row that is whole."""
    if (
        len(rows) > 1
        and rows[0].cells[1:2] == ["="]
        and len(rows[0].cells) - 2 == len(rows[1].cells)
    ):
        return [Row(rows[0].line, rows[0].cells[2:]), *rows[1:]]
    return rows


def _is_numbering(labels: list[str]) -> bool:
    """Whether labels count from 0 or 1 after a common prefix, as 0, 1, 2 and V1, V2, V3 do."""
    parts = [re.fullmatch(r"([^\W\d]*[ _]?)([0-9]{1,9})(?:\.0+)?", label) for label in labels]
    numbers = [int(part[2]) for part in parts if part]
    prefixes = {part[1] for part in parts if part}
    return len(numbers) == len(labels) and len(prefixes) == 1 and doubts.counts(numbers)


def _without_labels(heading: list[str], rows: list[Row], lines: list[str]) -> list[Row]:
    """Drops the numbers of the columns and the labels of the rows, where they are marked so."""
    if not rows or len(rows[-1].cells) < 2:
        return rows
    width = len(rows[-1].cells)
    corner, *columns = rows[0].cells
    is_marked = _INDEX_HEADING.fullmatch(corner) and len(columns) == width - 1
    if is_marked and _is_numbering(columns) and _are_distinct(rows[1:]):
        return [Row(row.line, row.cells[1:]) for row in rows[1:]]

    if len(heading) > width and _is_numbering(heading[1:]):
        raise ValueError(
            f"line {rows[0].line} has {width} cells, but its heading has {len(heading)}"
        )
    labels = [row.cells[0] for row in rows]
    is_headed = len(heading) == width and _INDEX_HEADING.fullmatch(heading[0])
    is_labelled = _is_numbering(labels) and (
        (len(heading) == width - 1 > 1 and _is_numbering(heading))
        or all(_QUOTED_LABEL.fullmatch(lines[row.line - 1]) for row in rows)
        or (len(rows) > 1 and not any(map(is_entry, labels)))
    )
    if is_labelled or (is_headed and _are_distinct(rows)):
        return [Row(row.line, row.cells[1:]) for row in rows]
    return rows


def _are_distinct(rows: list[Row]) -> bool:
    """Whether the first cells can be labels: each is there, and none is there twice."""
    return bool(rows) and len({row.cells[0] for row in rows} - {""}) == len(rows)


def _without_size_line(rows: list[Row]) -> list[Row]:
    """Drops a first line with the numbers of rows and columns, unless it could be a row."""
    if len(rows) < 2 or len(rows[0].cells) != 2 or len(rows[1].cells) == 2:
        return rows
    first = rows[1].cells
    width = len(first) if len(first) > 1 else len(first[0])
    return rows[1:] if sorted(rows[0].cells) == sorted(map(str, (len(rows) - 1, width))) else rows
