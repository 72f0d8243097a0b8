"""What users program against may grow, but nothing in promised_surface.yaml may go or move.

To promise all that the product offers today: .venv/bin/python tests/test_promised_surface.py
"""

import dataclasses
import inspect
import tempfile
from pathlib import Path
from typing import get_args, get_type_hints, is_typeddict

import click
import duckdb
import pytest
import yaml
from pydantic import BaseModel

PROMISES = Path(__file__).with_name("promised_surface.yaml")
HEADING = """\
# What users may rely on; test_promised_surface.py checks it and adds to it.
# `name=value` gives a default. Arguments and columns keep their places, fields keep their order,
# and the other lists are in no order.
"""


def offered():
    """Each list's title ends in its kind, which says what may change in it."""
    return {
        "python": dict(python_surface()),
        "commands": dict(command_surface()),
        "config": dict(config_surface()),
        "sql": dict(sql_surface()),
    }


def python_surface():
    import evicore.laws
    import evicore.plots
    from flows.pipeline import tail_risk

    for module in (evicore, evicore.plots, evicore.laws):
        names = public_names(module)
        yield f"{module.__name__} names", names
        for name in names:
            yield from described(f"{module.__name__}.{name}", getattr(module, name))
    yield "evicore.FLAGS keys", list(evicore.FLAGS)
    yield "evicore.laws.FAMILIES keys", list(evicore.laws.FAMILIES)
    for family, build in evicore.laws.FAMILIES.items():
        yield f"evicore.laws.law({family}) keywords", parameters(build)[1]
    yield from described("flows.pipeline.tail_risk", tail_risk.fn)


def public_names(module):
    return list(getattr(module, "__all__", [])) or [
        name
        for name, value in vars(module).items()
        if name[0] != "_" and (name.isupper() or inspect.getmodule(value) is module)
    ]


def described(name, value):
    if inspect.isfunction(value):
        by_place, by_name = parameters(value)
        yield f"{name} arguments", by_place
        yield f"{name} keywords", by_name
    elif inspect.isclass(value):
        if dataclasses.is_dataclass(value):
            fields = [field.name for field in dataclasses.fields(value) if field.name[0] != "_"]
            yield f"{name} fields", fields
        else:
            fields = []
            yield from described(name, value.__init__)
        if issubclass(value, Exception):
            yield f"{name} bases", [base.__name__ for base in value.__mro__[1:-1]]
        others = [n for n in dir(value) if n[0] != "_" and not hasattr(Exception, n)]
        protocols = [n for n in ("__len__", "__iter__", "__getitem__") if hasattr(value, n)]
        yield f"{name} attributes", [n for n in others if n not in fields] + protocols
        for member in others:
            if inspect.isfunction(method := getattr(value, member)):
                yield from described(f"{name}.{member}", method)


def parameters(function):
    """Those that can be given by place, and those that can be given by name."""
    import evicore

    by_place, by_name = [], []
    for one in inspect.signature(function).parameters.values():
        if one.kind is one.VAR_KEYWORD:
            # `**settings: Unpack[Settings]` offers keywords of `interval`, with its defaults.
            shared = inspect.signature(evicore.interval).parameters
            for settings in filter(is_typeddict, get_args(get_type_hints(function).get(one.name))):
                by_name += [with_default(shared[name]) for name in settings.__annotations__]
        elif one.name != "self":
            if one.kind is not one.KEYWORD_ONLY:
                by_place.append(one.name)
            if one.kind is not one.POSITIONAL_ONLY:
                by_name.append(with_default(one))
    return by_place, by_name


def with_default(parameter):
    has_default = parameter.default is not parameter.empty
    return f"{parameter.name}={parameter.default!r}" if has_default else parameter.name


def command_surface(command=None, name="evi"):
    from flows.cli import evi

    command = command or evi
    arguments = [one for one in command.params if isinstance(one, click.Argument)]
    yield f"{name} arguments", ["one" if one.nargs == 1 else "several" for one in arguments]
    flags = []
    for option in (one for one in command.params if isinstance(one, click.Option)):
        for flag in option.opts + option.secondary_opts:
            flags.append(flag if option.is_flag else f"{flag} VALUE")
            flags += [f"{flag} VALUE (repeated)"] * option.multiple
            flags += [f"{flag} {choice}" for choice in getattr(option.type, "choices", ())]
    yield f"{name} flags", flags
    if isinstance(command, click.Group):
        yield f"{name} commands", list(command.commands)
        for word, inner in command.commands.items():
            yield from command_surface(inner, f"{name} {word}")


def config_surface():
    from tasks.config.load import Config
    from tasks.config.study import Study

    yield from section_keys("config", [Config])
    yield from section_keys("study", [Study])


def section_keys(path, models):
    fields = [(f.alias or name, f) for model in models for name, f in model.model_fields.items()]
    yield f"{path} keys", list(dict.fromkeys(key for key, _ in fields))
    for key, field in fields:
        if inner := [model for model in sections_in(field.annotation) if model not in models]:
            yield from section_keys(f"{path}.{key}", inner)


def sections_in(annotation):
    if inspect.isclass(annotation) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in get_args(annotation) for model in sections_in(argument)]


def sql_surface():
    from tasks.store.layout import Store
    from tasks.store.warehouse import open_warehouse

    with tempfile.TemporaryDirectory() as folder:
        store = Store(Path(folder) / "store")
        with open_warehouse(store, create=True) as warehouse:
            warehouse.publish()
            for name, arguments in relations(warehouse.connection).items():
                call = (
                    f"{name}({', '.join('1' for _ in arguments or ())})"
                    if arguments is not None
                    else name
                )
                yield f"{name} arguments", arguments or []
                yield f"{name} columns", warehouse.connection.sql(f"FROM {call}").columns
        with duckdb.connect(store.folder / "results.duckdb", read_only=True) as snapshot:
            yield "results.duckdb names", list(relations(snapshot))


def relations(connection):
    """The views and table macros that users query, with their arguments."""
    ours = "schema_name = 'main' AND NOT internal"
    return dict(
        connection.sql(
            f"SELECT view_name, NULL FROM duckdb_views() WHERE {ours} UNION ALL "
            "SELECT function_name, parameters FROM duckdb_functions() "
            f"WHERE {ours} AND function_type = 'table_macro' ORDER BY 1"
        ).fetchall()
    )


def broken(promised, found):
    """A line for each promise of one part that `found` does not keep."""
    lines = []
    for title, items in promised.items():
        now, kind = found.get(title, []), title.rpartition(" ")[2]
        names = [item.partition("=")[0] for item in now]
        if lost := [item for item in items if item not in now + names]:
            lines.append(f"{title}: lost or changed {', '.join(lost)}")
        elif kind in ("arguments", "columns") and now[: len(items)] != items:
            lines.append(f"{title}: moved; new ones go at the end")
        elif kind == "fields" and [item for item in now if item in items] != items:
            lines.append(f"{title}: reordered")
        elif kind == "keywords" and (more := [i for i in now if "=" not in i and i not in items]):
            lines.append(f"{title}: {', '.join(more)} must have a default")
    return lines


def promises():
    return yaml.safe_load(PROMISES.read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def surface():
    return offered()


@pytest.mark.parametrize("part", ["python", "commands", "config", "sql"])
def test_every_promise_is_kept(surface, part):
    assert promises()[part]
    assert broken(promises()[part], surface[part]) == []


@pytest.mark.parametrize(
    ("title", "promised", "now", "kept"),
    [
        ("v columns", "a b", "a b c", True),
        ("v columns", "a b", "a c b", False),
        ("v columns", "a b", "a", False),
        ("f arguments", "y k", "k y", False),
        ("f keywords", "y k=1", "k=1 new=2 y=None", True),
        ("f keywords", "y k=1", "y k=2", False),
        ("f keywords", "y k=1", "y k", False),
        ("f keywords", "y", "y new", False),
        ("R fields", "a b", "a c b", True),
        ("R fields", "a b", "b a", False),
        ("c keys", "a b", "b c a", True),
        ("c keys", "a b", "a renamed", False),
    ],
)
def test_only_additions_keep_a_promise(title, promised, now, kept):
    assert (not broken({title: promised.split()}, {title: now.split()})) == kept


def promise_what_is_offered():
    surface = offered()
    earlier = promises() if PROMISES.exists() else {}
    if lines := [line for part in earlier for line in broken(earlier[part], surface[part])]:
        raise SystemExit("\n".join(["Nothing was added, because promises are broken:", *lines]))
    filled = {part: {t: v for t, v in lists.items() if v} for part, lists in surface.items()}
    text = yaml.safe_dump(
        filled, sort_keys=False, default_flow_style=None, width=96, allow_unicode=True
    )
    PROMISES.write_text(HEADING + text, encoding="utf-8")


if __name__ == "__main__":
    promise_what_is_offered()
