"""Turning a run of consecutive cases into rows. This is all that a worker does."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa

from ... import __version__
from ...core.errors import AnalysisError, InputError
from ...core.tracing import Array
from ...core.units import Dimension
from ...fem.verdict import MODES
from ..model import Model
from ..reliability.sampling import Sampling, standard_normals
from ..reliability.variables import RandomVariables
from ..result import failure_time, peak_warning
from .keys import MODEL_ERROR, Table, bare_unit, nominal_at, opened, with_values
from .points import Point

if TYPE_CHECKING:
    from .batch import TableOf

PEAK_COLUMNS = ("peak_load", "peak_factor", "peak_ux", "peak_uy", "peak_mx", "peak_my")
WORD_COLUMNS = ("mode", "status", "reason")

Output = Callable[[Any], float]
_TRIES = 8


@dataclass(frozen=True, eq=False)
class Recipe:
    """What all the cases of a study share."""

    model: Table
    random: RandomVariables
    dimensions: Mapping[str, Dimension | None]
    preset: Any
    samples: int
    seed: int
    sampling: Sampling
    outputs: Mapping[str, Output]

    @property
    def result_columns(self) -> tuple[str, ...]:
        """The names of the columns that an analysis fills."""
        return (*PEAK_COLUMNS, *self.outputs, *WORD_COLUMNS)


@dataclass(frozen=True, eq=False)
class Chunk:
    """Consecutive cases, with the points that they belong to and those points' input columns."""

    number: int
    recipe: Recipe
    cases: range
    points: dict[int, Point]
    inputs: dict[str, Any]
    version: str = __version__


class Draws:
    """Some samples of one point: their random values, and their models as tables."""

    def __init__(self, recipe: Recipe, index: int, point: Point, samples: range) -> None:
        if point.problem:
            raise InputError(point.problem)
        self._table = with_values(recipe.model, point.values)
        self._recipe = recipe
        self._bound = recipe.preset and recipe.preset.bind(Model.from_table(self._table))
        own = recipe.random.dimension
        dimension = own + (self._bound.dimension if self._bound else 0)
        self._random: dict[str, Array] = {}
        self._preset: dict[str, Array] = {}
        self.columns: dict[str, Array] = {}
        self.errors = np.ones(len(samples))
        if not dimension:
            return
        normals = standard_normals(
            dimension,
            recipe.samples,
            seed=recipe.seed,
            sampling=recipe.sampling,
            start=samples.start,
            stop=samples.stop,
            stream=index,
        )
        if self._bound:
            self._preset = dict(self._bound.draw(normals[:, own:]))
        if own:
            self._random = dict(recipe.random.from_normals(normals[:, :own], self._nominal))
        self.columns = self._preset | self._random
        self.errors = self.columns.get(MODEL_ERROR, self.errors)
        self._random.pop(MODEL_ERROR, None)

    def table(self, position: int) -> Table:
        """The model of one sample, counted from the first of these."""
        preset, own = (
            {name: values[position].item() for name, values in drawn.items()}
            for drawn in (self._preset, self._random)
        )
        return self._with(own, self._bound.table(preset) if self._bound else self._table)

    def batch(self) -> "tuple[TableOf, Array] | None":
        """All the samples as ``batch.peaks`` takes them, unless the first few are invalid."""
        for position in range(min(len(self.errors), _TRIES)):
            # Whatever goes wrong with a sample is reported in its own row.
            with suppress(Exception):
                # It is in N and mm, the only units in which numbers are traced.
                first = opened(Model.from_table(self.table(position))) | {"units": "SI"}
                break
        else:
            return None
        units = {key: bare_unit(self._recipe.dimensions[key], self._table) for key in self._random}

        def table_of(numbers: Sequence[Any]) -> Table:
            own = dict(zip(self._random, numbers, strict=False))
            if self._bound:
                preset = dict(zip(self._preset, numbers[len(own) :], strict=True))
                return self._with(own, self._bound.table(preset))
            # There and back, so that it is rounded as a single case is.
            return with_values(first, {key: own[key] / unit * unit for key, unit in units.items()})

        columns = [*self._random.values(), *self._preset.values()]
        return table_of, np.array(columns, float).reshape(-1, len(self.errors)).T.copy()

    def _with(self, numbers: dict[str, Any], table: Table) -> Table:
        dimensions = self._recipe.dimensions
        values = {key: x / bare_unit(dimensions[key], table) for key, x in numbers.items()}
        return with_values(table, values) if values else table

    def _nominal(self, key: str) -> float:
        if key == MODEL_ERROR:
            return 1.0
        return nominal_at(Model.from_table(self._table), key)


class _Rows:
    """The results of a chunk. A number that is missing is NaN here, and null in the table."""

    def __init__(self, recipe: Recipe, count: int) -> None:
        self.numbers = np.full((len(recipe.result_columns) - len(WORD_COLUMNS), count), np.nan)
        self.words = np.full((len(WORD_COLUMNS), count), None)
        self.pending = np.ones(count, bool)

    def put(self, place: int, row: tuple[Any, ...]) -> None:
        self.numbers[:, place], self.words[:, place] = row[:-3], row[-3:]

    def run_at_once(self, table_of: "TableOf", numbers: Array, places: Any, errors: Array) -> None:
        """Fill those of ``places`` that can run in a batch. ``errors`` multiply their loads."""
        from ...fem import failure
        from . import batch

        done, peaks = batch.peaks(table_of, numbers, np.flatnonzero(errors > 0))
        loads, places = errors[done] * peaks[:, failure.LOAD], places[done]
        self.numbers[:, places] = loads, loads, *peaks[:, failure.LOAD + 1 :].T
        self.words[0, places] = np.array(MODES, object)[peaks[:, failure.MODE].astype(int)]
        self.words[1, places], self.pending[places] = "complete", False


def run_chunk(chunk: Chunk) -> Any:
    """The rows of a chunk, as an Arrow table. A case that goes wrong is a row with its reason."""
    if chunk.version != __version__:
        raise AnalysisError(f"a worker has stanchion {__version__}, not {chunk.version}")
    recipe, count = chunk.recipe, len(chunk.cases)
    drawn = {key: np.full(count, np.nan) for key in recipe.random.variables}
    rows, end = _Rows(recipe, count), 0
    for index, samples in _samples_by_point(chunk):
        start, end = end, end + len(samples)
        try:
            draws = Draws(recipe, index, chunk.points[index], samples)
        except Exception as error:
            for place in range(start, end):
                rows.put(place, _row_of_error(recipe, error))
            continue
        for name, values in draws.columns.items():
            drawn.setdefault(name, np.full(count, np.nan))[start:end] = values
        if len(samples) >= _TRIES and not recipe.outputs and (together := draws.batch()):
            rows.run_at_once(*together, np.arange(start, end), draws.errors)
        for position in rows.pending[start:end].nonzero()[0].tolist():
            rows.put(start + position, _row(recipe, draws, position))

    places = np.arange(chunk.cases.start, chunk.cases.stop) // recipe.samples - min(chunk.points)
    columns = {name: values.take(places) for name, values in chunk.inputs.items()}
    for name, values in drawn.items():
        if name in columns:
            columns[f"input.{name}"] = columns.pop(name)
        columns[name] = pa.array(values, mask=np.isnan(values))
    cells = [pa.array(values, mask=np.isnan(values)) for values in rows.numbers]
    cells += [pa.array(words, pa.string()) for words in rows.words]
    return pa.table(columns | dict(zip(recipe.result_columns, cells, strict=True)))


def _samples_by_point(chunk: Chunk) -> Iterator[tuple[int, range]]:
    samples = chunk.recipe.samples
    for index in chunk.points:
        first = index * samples
        start, stop = chunk.cases.start - first, chunk.cases.stop - first
        yield index, range(max(start, 0), min(stop, samples))


def _row(recipe: Recipe, draws: Draws, position: int) -> tuple[Any, ...]:
    error = float(draws.errors[position])
    try:
        if not error > 0:
            raise InputError(f"must be positive; got {error:g}", MODEL_ERROR)
        model = Model.from_table(draws.table(position))
        result = model.run(until=None if recipe.outputs else "peak")
        outputs = [float(output(result)) for output in recipe.outputs.values()]
        peak = result.peak
        numbers = (error * peak.load, error * peak.factor, peak.ux, peak.uy, peak.mx, peak.my)
    except Exception as problem:
        return _row_of_error(recipe, problem)
    # After a creep failure the peak is only the load that was held, which the row has to say.
    crept = failure_time(result) is not None
    reason = result.stop_reason if crept or result.status != "complete" else peak_warning(result)
    finite = (output if math.isfinite(output) else None for output in outputs)
    return (*numbers, *finite, peak.mode, result.status, reason)


def _row_of_error(recipe: Recipe, error: Exception) -> tuple[Any, ...]:
    # These are faults of the machine, not of the case; a resumed study must try it again.
    if isinstance(error, MemoryError | OSError | ImportError):
        raise error
    status = "invalid" if isinstance(error, InputError) else "failed"
    is_ours = isinstance(error, InputError | AnalysisError)
    reason = str(error) if is_ours else f"{type(error).__name__}: {error}"
    return (*[None] * (len(recipe.result_columns) - 2), status, reason)
