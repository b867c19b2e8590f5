"""What all figures share: their look, and being saved."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ..formats.text import PathLike

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMATS = (".png", ".pdf", ".svg")


def check_figure_path(path: PathLike, formats: tuple[str, ...] = FORMATS) -> Path:
    """Refuses a path that a figure could not be saved to, before there is any work to lose."""
    path = Path(path)
    if path.suffix.lower() not in formats:
        raise ValueError(
            f"the name of a figure must end in {', '.join(formats)}, but it is '{path}'"
        )
    if not path.parent.is_dir():
        raise ValueError(f"cannot write '{path}': the folder '{path.parent}' does not exist")
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise ValueError(f"cannot write '{path}': it is a folder, or permission is lacking")
    return path


@contextmanager
def figure_for(path: PathLike | None, legend_columns: int = 1) -> Iterator[Axes]:
    """Gives axes to draw on. Then it adds the grid and the legend, and saves to any path."""
    import matplotlib
    from matplotlib.figure import Figure

    target = None if path is None else check_figure_path(path)
    figure = Figure(figsize=(6.4, 4.6), layout="constrained")
    axes = figure.subplots()
    yield axes
    axes.grid(alpha=0.3)
    figure.legend(loc="outside lower center", fontsize=8, frameon=False, ncols=legend_columns)
    lines = sum(text.get_text().count("\n") + 1 for text in figure.legends[0].get_texts())
    figure.set_figheight(4.2 + 0.17 * lines / legend_columns)
    if target is not None:
        # Publishers refuse the Type 3 fonts that are the default.
        with matplotlib.rc_context({"pdf.fonttype": 42}):
            figure.savefig(target, dpi=150)
