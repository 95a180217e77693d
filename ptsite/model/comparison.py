"""A series under each method that could give its assigned value."""

from dataclasses import dataclass

from ptsite.model.evaluation import SeriesEvaluation


@dataclass(frozen=True)
class Comparison:
    chosen: SeriesEvaluation
    """The evaluation under the round's own settings."""
    alternatives: tuple[SeriesEvaluation, ...]
    dependent: tuple[str, ...]
    """The participants whose rating is not the same under all of them."""

    @property
    def all(self) -> tuple[SeriesEvaluation, ...]:
        return self.chosen, *self.alternatives
