"""A study: one model, and the ways in which its cases differ."""

import dataclasses
import functools
import json
import logging
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Any

from ...core.arguments import check_count
from ...core.errors import InputError
from ...core.frozen import suggestion
from ...core.headers import folded
from ...core.units import Dimension
from ...core.vocabulary import vocabulary
from ...elements.sections.areas import Mesh
from ..column import Column
from ..model import Model, as_model
from ..parallel import progress_bar, worker_count
from ..reliability.sampling import Sampling, standard_normals
from ..reliability.variables import RandomVariables
from ..result import Path as LoadPath
from . import engines
from .cases import PEAK_COLUMNS, WORD_COLUMNS, Chunk, Draws, Output, Recipe
from .keys import MODEL_ERROR, Table, opened, value_at
from .points import Points, as_json, model_key
from .result import StudyResult
from .store import Store, fingerprint

MOST_CASES = 100_000_000
MOST_OUTPUTS = 100
_PROBED_SAMPLES = 16

_log = logging.getLogger("stanchion")


class Study:
    """Every row of ``table`` at every point of ``grid``, each with ``samples`` random draws.

    ``grid`` maps dotted keys of the model to lists of values, ``random`` maps them to
    distributions, and ``table`` is a DataFrame or dict of columns with headers such as
    ``column.length [ft]``. Bare numbers are in ``units``, which are the model's unless given.
    ``outputs`` adds columns: names such as "end.ux", or a dict of names and functions of a result.
    """

    def __init__(
        self,
        model: Model | Column | Mapping[str, Any],
        *,
        grid: Mapping[str, Any] | None = None,
        table: Any = None,
        random: Mapping[str, Any] | None = None,
        preset: Any = None,
        samples: int | None = None,
        seed: int = 0,
        sampling: Sampling = "plain",
        outputs: Sequence[str] | Mapping[str, Output] = (),
        units: str | None = None,
    ) -> None:
        base, model_units = _model_table(model)
        self._units = units or model_units
        if self._units not in ("SI", "US"):
            raise InputError(f'must be "SI" or "US"; got {repr(self._units)[:80]}', "units")
        if (samples is None) == bool(random or preset):
            problem = "is required with" if samples is None else "has no effect without"
            raise InputError(f"{problem} random variables or a preset", "samples")
        self.samples = 1 if samples is None else samples
        check_count(self.samples, "samples", 1, MOST_CASES)
        standard_normals(0, 1, seed=seed, sampling=sampling)  # Checks both.
        self.points = Points(base, grid or {}, table, self._units)
        cases = self.points.count * int(self.samples)
        if cases > MOST_CASES:
            raise InputError(f"a study has at most {MOST_CASES:,} cases; this one has {cases:,}")
        variables, dimensions = self._read_random(random or {})
        self._recipe = Recipe(
            base,
            variables,
            dimensions,
            _read_preset(preset),
            int(self.samples),
            int(seed),
            sampling,
            _read_outputs(outputs),
        )
        self._refuse_shared_fault()

    def __len__(self) -> int:
        return self.points.count * self._recipe.samples

    def model(self, case: int) -> Model:
        """The model of one row of the results, counted from 0, to look at more closely."""
        check_count(case, "case", 0, len(self) - 1)
        index, sample = divmod(int(case), self._recipe.samples)
        draws = Draws(self._recipe, index, self.points[index], range(sample, sample + 1))
        return Model.from_table(draws.table(0))

    def run(
        self,
        out: str | os.PathLike[str] | None = None,
        *,
        workers: int | None = None,
        client: Any = None,
        progress: bool = True,
    ) -> StudyResult:
        """Run every case, on ``workers`` local cores (all by default) or with a Dask ``client``.

        With ``out`` (.parquet, .csv or .xlsx), finished chunks are kept beside that file until it
        is written, and the same call resumes after an interruption.
        """
        chunks = -(-len(self) // self._chunk_size)
        if client is not None and workers is not None:
            raise InputError("counts local cores, so it cannot be given with a cluster", "workers")
        worker_count(workers)
        self._warn_of_slips()
        with ExitStack() as stack:
            if client is not None:
                client = stack.enter_context(engines.connected(client))
            if out is None:
                store = Store.temporary(chunks)
            else:
                StudyResult.check_name(out, len(self))
                store = Store.beside(Path(out), self._fingerprint(), chunks)
            finished = store.finished()
            resumed = sum(finished.values())
            if resumed:
                _log.warning("Resuming: %d of %d cases are already done.", resumed, len(self))
            backlog = engines.Backlog(self._chunk, [n for n in range(chunks) if n not in finished])
            if client is None:
                sizes = engines.run_locally(backlog, store, workers)
            else:
                sizes = engines.run_on_cluster(backlog, store, client)
            label = "Cases" if progress else None
            advance = stack.enter_context(progress_bar(label, len(self) - resumed))
            for size in stack.enter_context(closing(sizes)):
                advance(size)
        if out is not None:
            StudyResult(self, store).save(out)
            store = store.moved_away()
        return StudyResult(self, store, resumed)

    def to_dict(self) -> dict[str, Any]:
        """What the rows do not hold: the model, the distributions (N, mm) and the sampling."""
        recipe = self._recipe
        return {
            "model": json.loads(json.dumps(recipe.model, default=as_json)),
            "units": self._units,
            "varied": self.points.keys,
            "carried": self.points.carried,
            "random": recipe.random.to_dict(),
            "preset": recipe.preset and recipe.preset.to_dict(),
            "samples": recipe.samples,
            "seed": recipe.seed,
            "sampling": recipe.sampling,
            "outputs": list(recipe.outputs),
        }

    @functools.cached_property
    def _chunk_size(self) -> int:
        """Set by the study alone, so that it can resume on other workers.

        Small studies get small chunks, for balance, unless their cases are so quick that a chunk
        would cost more than they do. The largest get no more files than a folder holds with ease.
        """
        cases = len(self)
        usual = max(min(cases // 64, 500), cases // 20_000, 1)
        return max(usual, min(cases // 2, 2000)) if self._is_quick() else usual

    def _is_quick(self) -> bool:
        if self._recipe.outputs or self.samples < _PROBED_SAMPLES:
            return False
        from . import batch

        # Whatever goes wrong here is reported in the rows of the cases.
        with suppress(Exception):
            together = Draws(self._recipe, 0, self.points[0], range(_PROBED_SAMPLES)).batch()
            recording = together and batch.recorded(together[0], together[1][0])
            return bool(recording and recording.reduced)
        return False

    def _chunk(self, number: int) -> Chunk:
        cases = range(len(self))[number * self._chunk_size :][: self._chunk_size]
        indices = range(cases[0] // self.samples, cases[-1] // self.samples + 1)
        taken = self._recipe.result_columns
        inputs = {
            f"input.{name}" if name in taken else name: values
            for name, values in self.points.inputs(indices).items()
        }
        return Chunk(number, self._recipe, cases, {i: self.points[i] for i in indices}, inputs)

    def _fingerprint(self) -> str:
        recipe = self._recipe
        own = (self._chunk_size, self.to_dict(), recipe.model, dict(recipe.outputs))
        return fingerprint([*own, *self.points.describe()])

    def _read_random(
        self, random: Mapping[str, Any]
    ) -> tuple[RandomVariables, dict[str, Dimension | None]]:
        entries = {}
        for name, entry in _flattened(random, ""):
            try:
                key, entry = _variable_name(name), _respelled(entry)
            except InputError as error:
                raise InputError(error.message, f"random.{name[:200]}") from None
            if key in entries:
                raise InputError("is given twice", f"random.{key}")
            entries[key] = entry
        dimension = functools.cache(self.points.dimension)
        try:
            variables = RandomVariables(entries, units=self._units, dimension_of=dimension)
        except InputError as error:
            raise InputError(error.message, f"random.{error.field}".rstrip(".")) from None
        for key, variable in variables.variables.items():
            if key in self.points.keys and getattr(variable, "relative", None) is None:
                raise InputError(
                    'would overwrite the grid or table; add relative = "factor" or "offset" to '
                    "scatter about their values",
                    f"random.{key}",
                )
        return variables, {key: dimension(key) for key in entries}

    def _warn_of_slips(self) -> None:
        """Rows have no notes, so say once what a run of the first case would say."""
        from ..doubts import doubts

        for header, keys in self.points.likely_keys().items():
            _log.warning("The column %r has no effect. Did you mean %s?", header, " or ".join(keys))
        with suppress(InputError):
            for note in doubts(self.model(0), self._units):
                _log.warning("First case. %s", note)

    def _refuse_shared_fault(self) -> None:
        """Stop at a mistake in the model or in a key. A bad value only spoils its own rows."""
        errors = []
        for index in self.points.spread():
            try:
                self.model(index * self._recipe.samples)
            except InputError as error:
                errors.append(error)
            else:
                return
        first = errors[0]
        if any(error.args != first.args for error in errors):
            return
        keys = [*self.points.keys, *self._recipe.random.variables]
        if first.message.startswith(("unknown key", "the model has no", "is relative")):
            raise first
        if first.field in keys or not first.field:
            return
        try:
            model = Model.from_table(self._recipe.model)
            if self._recipe.preset:
                self._recipe.preset.bind(model)
        except InputError as error:
            if error.args == first.args or first.message == "is required":
                raise first from None


def _model_table(model: Model | Column | Mapping[str, Any]) -> tuple[Table, str]:
    if isinstance(model, Model | Column):
        model = as_model(model)
        return opened(model) | {"units": "SI"}, model.units
    if not isinstance(model, Mapping):
        problem = 'must be a model, such as st.load("column.toml"), or a dict of one'
        raise InputError(f"{problem}; got {repr(model)[:80]}", "model")
    table = _plain_copy(model)
    # Mesh files are read once and here: workers may not see them, and they decide the fingerprint.
    meshes = value_at(table, "section.meshes")
    for position, mesh in enumerate(meshes if isinstance(meshes, list) else ()):
        try:
            meshes[position] = Mesh.with_file_read(mesh)
        except InputError as error:
            raise InputError(error.message, f"section.meshes[{position}].{error.field}") from None
    return table, model.get("units", "SI")


def _plain_copy(value: Any) -> Any:
    """A copy that later changes by the caller cannot reach."""
    if isinstance(value, Mapping):
        return {key: _plain_copy(item) for key, item in value.items()}
    return [_plain_copy(item) for item in value] if isinstance(value, list | tuple) else value


def _flattened(random: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    """TOML reads an unquoted ``column.length`` as a table within a table."""
    for name, entry in random.items():
        is_group = isinstance(entry, Mapping) and entry
        if is_group and all(isinstance(item, Mapping) for item in entry.values()):
            yield from _flattened(entry, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", entry


def _variable_name(name: str) -> str:
    return MODEL_ERROR if folded(name) == "modelerror" else model_key(name)


def _respelled(entry: Any) -> Any:
    """A variable's table with its words, and the other variables that it names, in proper case."""
    if not isinstance(entry, dict):
        return entry
    entry = vocabulary().respell(entry)
    if isinstance(entry.get("follows"), str):
        entry["follows"] = _variable_name(entry["follows"])
    if isinstance(others := entry.get("correlation"), dict):
        entry["correlation"] = {_variable_name(str(name)): rho for name, rho in others.items()}
    return entry


def _read_preset(entry: Any) -> Any:
    if entry is None:
        return None
    from ..reliability.presets import read_preset

    try:
        entry = {"name": entry} if isinstance(entry, str) else vocabulary().respell(entry)
        if isinstance(entry, dict) and isinstance(entry.get("name"), str):
            entry["name"] = entry["name"].strip().lower()
        return read_preset(entry)
    except InputError as error:
        field = error.field.removeprefix("preset").lstrip(".")
        raise InputError(error.message, f"preset.{field}".rstrip(".")) from None


def _read_outputs(outputs: Sequence[str] | Mapping[str, Output]) -> dict[str, Output]:
    if isinstance(outputs, str) or len(outputs) > MOST_OUTPUTS:
        raise InputError(f"must be a list of at most {MOST_OUTPUTS} names", "outputs")
    if isinstance(outputs, Mapping):
        for name, output in outputs.items():
            if name in (*PEAK_COLUMNS, *WORD_COLUMNS) or not callable(output):
                raise InputError("must be a new name with a function", f"outputs.{name}")
        return dict(outputs)
    known = [f"end.{field.name}" for field in dataclasses.fields(LoadPath)]
    outputs = [str(name).strip().lower() for name in outputs]
    for name in outputs:
        if name not in known:
            raise InputError(f"unknown output {name!r}. {suggestion(name, known)}", "outputs")
    return {name: functools.partial(_last, name.removeprefix("end.")) for name in outputs}


def _last(name: str, result: Any) -> float:
    return float(getattr(result.path, name)[-1])
