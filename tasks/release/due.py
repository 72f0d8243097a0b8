"""When a data set is drawn, and the ledger's entries for it."""

from datetime import date

from evicore.privacy.budget import Budget
from tasks.config.dataset.source import yaml_value
from tasks.ingest import Claims
from tasks.ingest.labels import listed, match_key
from tasks.ingest.prepare.inflation import DAYS_A_YEAR
from tasks.release.ledger.definition import Definition
from tasks.release.ledger.entries import Draw, Ledger, latest


def period(refresh: str, day: date) -> str:
    """The calendar period of `day`. Later periods sort later."""
    return {
        "never": "once",
        "yearly": f"{day:%Y}",
        "quarterly": f"{day:%Y}-Q{(day.month + 2) // 3}",
        "monthly": f"{day:%Y-%m}",
    }[refresh]


def is_due(ledger: Ledger, definition: Definition, claims: Claims, today: date) -> bool:
    """Once a period for the same settings. The claims only end a draw that could never leave."""
    standing, refresh = latest(ledger.described(definition)), ledger.release.refresh
    return not standing or any(
        period(refresh, draw.drawn_on) < period(refresh, today)
        or draw in ledger.to_redraw
        or (draw.obstacle and not obstacle(definition, claims))
        for draw in standing
    )


def new_draws(
    ledger: Ledger, definition: Definition, claims: Claims, today: date, run_id: int, first_id: int
) -> list[Draw]:
    epsilon = ledger.epsilon[definition.key]
    return [
        Draw(
            draw_id=draw_id,
            run_id=run_id,
            dataset=definition.dataset.name,
            amount_column=column,
            epsilon=epsilon,
            drawn_on=today,
            settings=definition.settings | definition.labels,
            window=definition.window,
            window_years=_window_years(definition, today),
            delta=Budget(epsilon).delta if definition.listed is None else 0.0,
            obstacle=obstacle(definition, claims),
        )
        for draw_id, column in enumerate(definition.columns, first_id)
    ]


def obstacle(definition: Definition, claims: Claims) -> str | None:
    """Why one claim could move a draw of this reading by more than ε allows."""
    unit, ids = definition.release.unit, definition.dataset.id
    if claims.repeats and not (unit and ids and match_key(unit) == match_key(ids)):
        as_one = (
            f" To protect each id's rows as one, add `unit: {yaml_value(ids)}` under `release`."
        )
        cause = "Its claims repeat, and each row would cost its claim ε again."
        return f"{cause} {claims.repeats}{as_one * bool(ids)}"
    if claims.settled_by_few:
        lines = listed(f"`{key}: {value}`" for key, value in claims.settled_by_few.items())
        return (
            "A few of its rows settle how the others are read, so a release could give those rows "
            f"away. If the reading is right, add {lines} to the data set."
        )
    return None


def _window_years(definition: Definition, today: date) -> float | None:
    """Only of a window that ended before this period: the day of the draw must not show."""
    dataset, refresh = definition.dataset, definition.release.refresh.replace("never", "yearly")
    if not (dataset.date_from and dataset.date_to):
        return None
    last = min(dataset.date_to, dataset.as_of or date.max, dataset.listed_on or date.max)
    years = round(((last - dataset.date_from).days + 1) / DAYS_A_YEAR, 2)
    return years if years > 0 and period(refresh, last) < period(refresh, today) else None
