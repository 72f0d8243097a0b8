"""The whole config, and loading it from a file."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import BaseModel, Field, ValidationError, model_validator

from tasks.config.analysis import Analysis
from tasks.config.base import ConfigPath, Positive
from tasks.config.dataset.model import Dataset
from tasks.config.explain import explain
from tasks.config.operations import Count, Dask, Notify, Retention, Schedule
from tasks.config.release import ReleaseSettings
from tasks.config.risk import without_overridden_risk
from tasks.config.secrets import Secret, may_hold_secret, type_at
from tasks.config.yaml_text import read_yaml
from tasks.errors import HIDDEN, ConfigError, redact

Model = TypeVar("Model", bound=BaseModel)


class Config(Analysis):
    datasets: Annotated[tuple[Dataset, ...], Field(min_length=1)] = Field(
        description="The sources of claims, each with how it is read and checked."
    )
    release: ReleaseSettings = Field(
        default_factory=ReleaseSettings.model_construct,
        description="The private synthetic tails, and their budget.",
    )
    store: ConfigPath | None = Field(
        default=None, description="The store's folder; by default, evi-store in the working folder."
    )
    runner: Literal["threads", "dask"] = Field(
        default="threads", description="Whether this machine's cores or a Dask cluster compute."
    )
    workers: Count | None = Field(
        default=None, description="How many tasks run at once; by default, one for each core."
    )
    dask: Dask = Field(default_factory=Dask.model_construct, description="For `runner: dask`.")
    batch_size: Count | Literal["auto"] = Field(
        default="auto", description="Series in one task; `auto` aims at a few seconds of work."
    )
    retries: Annotated[int, Field(ge=0, le=10)] = Field(
        default=2, description="How often a task is tried again after a failure that may pass."
    )
    lock_wait_seconds: Annotated[float, Field(ge=0)] = Field(
        default=600, description="How long a run waits for another that is using the store."
    )
    schedule: Schedule | None = Field(default=None, description="When `evi serve` runs.")
    retention: Retention | None = Field(default=None, description="Which runs a prune keeps.")
    timeout_minutes: Annotated[Positive, Field(le=100_000)] | None = Field(
        default=None, description="A run that takes longer is stopped, and changes no result."
    )
    notify: Notify = Field(
        default_factory=Notify.model_construct, description="Whom to tell of failures and changes."
    )
    on_dataset_failure: Literal["stop", "continue"] = Field(
        default="stop",
        description="If a data set fails or is held, publish nothing, or publish the others.",
    )

    @model_validator(mode="after")
    def _sections_agree(self) -> Self:
        [(name, count)] = Counter(str(d.name).casefold() for d in self.datasets).most_common(1)
        if count > 1:
            raise ValueError(f"datasets: {count} are named '{name}'. Give each its own `name`")
        if self.dask.address and self.runner != "dask":
            raise ValueError("dask.address is only used with `runner: dask`. Add that or remove it")
        holdout = self.release.enabled and self.release.calibration == "holdout"
        for position, dataset in enumerate(self.datasets):
            if holdout and dataset.id is None:
                raise ValueError(
                    f"datasets[{position}].id: the holdout calibration needs a claim id "
                    "to keep each claim on its side of the split"
                )
            if dataset.credibility and self.headline != "robust":
                raise ValueError(
                    f"datasets[{position}].credibility: a prior needs `headline: robust`, and the "
                    f"headline is {self.headline}. Set it (in `evi ci`, --method robust)"
                )
            given = {"dated": bool(dataset.date), "limited": bool(dataset.limit)}
            self.risk.check_for(dataset.risk, str(dataset.name), **given)
        return self

    @property
    def analysis(self) -> Analysis:
        """The settings that decide a series' intervals, and no others."""
        return Analysis.model_construct(**{k: getattr(self, k) for k in Analysis.model_fields})


def resolve_config(path: Path | None, overrides: Mapping[str, Any] | None = None) -> Config:
    """A file's config with dotted keys (`intervals.levels`) overridden, or the overrides alone."""
    if path is not None:
        return load_model(Config, path, overrides)
    return parse_model(Config, overridden({}, overrides or {}), Path.cwd(), "the options")


def load_model(model: type[Model], path: Path, overrides: Mapping[str, Any] | None = None) -> Model:
    data = read_yaml(path)
    if not isinstance(data, dict):
        raise ConfigError(
            f"{path} is not a config: it should hold keys such as "
            f"`{next(k for k, f in model.model_fields.items() if f.is_required())}:`."
        )
    return parse_model(model, overridden(data, overrides or {}), path.absolute().parent, str(path))


def parse_model(model: type[Model], data: Any, folder: Path, source: str) -> Model:
    try:
        return model.model_validate(data, context={"folder": folder})
    except ValidationError as error:
        lines = explain(error, model, data)
        shown = "".join(f"\n  {line}" for line in lines[:10])
        more = f"\n  and {len(lines) - 10} more" if len(lines) > 10 else ""
        raise ConfigError(f"Problem in {source}:{shown}{more}") from None


def overridden(data: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of `data` with dotted keys set. A data set's key applies to every data set."""
    result = without_overridden_risk(data, overrides)
    for dotted, value in overrides.items():
        key, _, rest = dotted.partition(".")
        datasets = result.get("datasets")
        is_shared = key == "risk" and rest.partition(".")[0] != "series"  # a top-level key too
        if key in Dataset.model_fields and isinstance(datasets, list) and not is_shared:
            result["datasets"] = [
                overridden(d, {dotted: value}) if isinstance(d, dict) else d for d in datasets
            ]
        elif rest:
            section = result.get(key)
            result[key] = overridden(section if isinstance(section, dict) else {}, {rest: value})
        else:
            result[key] = value
    return result


def without_secrets(given: Any, kind: Any = Config) -> Any:
    """Overrides as they may be shown and sent to Prefect."""
    if isinstance(given, dict):
        found = {}
        for dotted, value in given.items():
            keys = str(dotted).split(".")
            section = Dataset if kind is Config and keys[0] in Dataset.model_fields else kind
            found[dotted] = without_secrets(value, type_at(section, keys))
        return found
    if isinstance(given, list | tuple):
        return [without_secrets(value, kind) for value in given]
    if given is None or Secret(str(given)).is_reference:
        return given
    if may_hold_secret(kind):
        return HIDDEN
    return redact(given) if isinstance(given, str) else given
