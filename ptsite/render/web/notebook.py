"""A report's charts as Plotly's own figures, for notebooks."""

import re
from dataclasses import replace
from typing import Any

import plotly.graph_objects as go

from ptsite.compose.blocks import Figure, Figures
from ptsite.compose.report.mandel_charts import round_mandel_figures
from ptsite.compose.report.outline import outline
from ptsite.compose.report.series import chapter_pages
from ptsite.disclose.participants import shown_series
from ptsite.language.wording import Wording, wording_for
from ptsite.model.evaluation import Evaluation
from ptsite.model.text import joined
from ptsite.render.web.assets import STATIC
from ptsite.render.web.plotly_json import plotly_figure, plotly_label

_SQUARE = 640  # pixels


def figures(evaluation: Evaluation) -> dict[str, go.Figure]:
    """Draw the report's charts, in the round's language.

    Parameters
    ----------
    evaluation
        What `outcome` or `evaluate_round` gave.

    Returns
    -------
    dict
        Plotly's figures, each under its page's address and its own name, such as rm/10-mm/z.

    Examples
    --------
    >>> "rm/mandel-h" in ptsite.figures(ptsite.outcome("rounds/zo-2026-1"))
    True
    """
    w, palette = wording_for(evaluation.plan.language), _light_palette()
    shown = Evaluation(evaluation.plan, shown_series(evaluation.results))
    whole = round_mandel_figures(shown.results, w)
    of_round = (replace(own, views=own.views[-1:]) for own in (whole.figures if whole else ()))
    return {
        figure.name: _drawn(figure, evaluation.plan.code, w, palette) for figure in of_round
    } | {
        f"{page.slug}/{figure.name}": _drawn(figure, page.title, w, palette)
        for chapter in outline(shown)
        for page in chapter_pages(chapter, w)
        for section in page.sections
        for block in section.blocks
        if isinstance(block, Figures)
        for figure in block.figures
    }


def _drawn(figure: Figure, page_title: str, w: Wording, palette: dict[str, str]) -> go.Figure:
    drawn = go.Figure(_coloured(plotly_figure(figure.views[0][1], w), palette))
    title = plotly_label(joined(": ", [page_title, figure.title]))
    drawn.update_layout(
        title={"text": title, "y": 0.97, "yanchor": "top"}, margin={"t": 90}, template="none"
    )
    return drawn.update_layout(width=_SQUARE, height=_SQUARE) if figure.square else drawn


def _light_palette() -> dict[str, str]:
    """Read the light scheme's colours, since a notebook has no style sheet to resolve them."""
    light = (STATIC / "colours.css").read_text(encoding="utf-8").partition("}")[0]
    return {f"var({name})": colour for name, colour in re.findall(r"(--[\w-]+): (.+);", light)}


def _coloured(content: Any, palette: dict[str, str], key: str = "") -> Any:
    if isinstance(content, dict):
        return {name: _coloured(value, palette, name) for name, value in content.items()}
    if isinstance(content, list):
        return [_coloured(value, palette) for value in content]
    return palette[content] if key.endswith("color") else content
