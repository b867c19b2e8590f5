"""The tables of a run, in Markdown, with two digits to a figure."""

from collections import defaultdict

_UNITS = (1, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")
#: For each kind of table, its headings. Those of figures end with a colon.
_HEADINGS = {
    "ratios": ["work", "a call:", "skewcode:", "fastest peer", "its time:", "ratio:"],
    "times": ["work", "a call:", "skewcode:", "baseline", "its time:"],
    "growth": ["work", "from", "to", "time before:", "time after:", "factor:"],
    "figures": ["what", "figure:"],
    "targets": ["work", "measured:", "target", "met"],
}


def figure(value):
    rounded = float(f"{value:.2g}")
    return f"{rounded:,.0f}" if rounded >= 10 else f"{rounded:#.2g}"


def duration(seconds):
    rounded = float(f"{seconds:.2g}")
    scale, unit = next((each for each in _UNITS if rounded >= each[0]), _UNITS[-1])
    return f"{figure(rounded / scale)} {unit}"


def timing(runner):
    return f"{duration(runner.seconds)} ±{runner.spread:.0%}"


class Report:
    """Rows, by the title of their section and the kind of their table."""

    def __init__(self):
        self._sections = defaultdict(lambda: defaultdict(list))
        self._targets = []

    def add(self, title, kind, *cells):
        self._sections[title][kind].append(cells)

    def add_target(self, work, measured, target, is_met):
        self._targets.append((work, measured, target, "yes" if is_met else "MISSED"))

    def markdown(self):
        lines = []
        for title, tables in {**self._sections, "Targets": {"targets": self._targets}}.items():
            lines += [f"## {title}", ""]
            for kind in filter(tables.get, _HEADINGS):
                lines += [*_table(_HEADINGS[kind], tables[kind]), ""]
        return "\n".join(lines)


def _table(headings, rows):
    yield "| " + " | ".join(heading.rstrip(":") for heading in headings) + " |"
    yield "|" + "|".join("--:" if heading.endswith(":") else "---" for heading in headings) + "|"
    for row in rows:
        yield "| " + " | ".join(row) + " |"
