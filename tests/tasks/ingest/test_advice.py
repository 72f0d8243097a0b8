"""Each message that advises a key is provoked, and its advice leads to the right claims."""

import datetime as dt
import io
import re
from dataclasses import dataclass, field

import numpy as np
import pytest
import xlsxwriter
import yaml

from tasks.errors import InputError

LOSSES = (1000 * (1 + np.random.default_rng(3).pareto(1.3, 60))).round(2).tolist()
DAYS = [dt.date(1993, 8, 1) + dt.timedelta(67 * n) for n in range(60)]
EARLY_DAYS = [day.replace(day=1 + n % 12) for n, day in enumerate(DAYS)]
WHOLE = [float(round(loss)) for loss in LOSSES]
SUM = round(sum(LOSSES), 2)


@dataclass
class Case:
    """`says` is in the message. The keys that it spells out are set, and with them `follow`."""

    source: str | bytes
    says: str
    follow: dict = field(default_factory=dict)
    keys: dict = field(default_factory=dict)
    amounts: list = field(default_factory=LOSSES.copy)
    dates: list | None = None


def listing(row="C{n},{day},{loss}", header="claim,date,loss", more="", losses=LOSSES, days=DAYS):
    """`row` is a template, or a function of the claim's number, day and loss."""
    write = row if callable(row) else lambda **cells: row.format(**cells)
    rows = (write(n=n, day=d, loss=x) for n, (d, x) in enumerate(zip(days, losses, strict=True)))
    return "\n".join([header, *rows] if header else rows) + "\n" + more


def dated(write, says, follow=(), days=DAYS, **keys):
    text = listing(lambda n, day, loss: f"C{n},{write(day)},{loss}", days=days)
    return Case(text, says, dict(follow), {"date": "date"} | keys, dates=days)


def since(year):
    return lambda day: (day - dt.date(year, 1, 1)).days


def blocks(names, total_id="C{n}"):
    def block(n, day, loss):
        part = round(0.3 * loss, 2)
        ids = [f"C{n}", f"C{n}", total_id.format(n=n)]
        sizes = [part, round(loss - part, 2), loss]
        return "\n".join(",".join(map(str, row)) for row in zip(ids, names, sizes, strict=True))

    return listing(block, "claim,part,loss")


def sheets(**losses):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        for name, column in losses.items():
            book.add_worksheet(name).write_column(0, 0, column)
    return buffer.getvalue()


PARTS = listing("C{n},{day},{loss}\nC{n},{day},100")
WITH_PARTS = [loss + 100 for loss in LOSSES]
VALUED = listing("C{n},{day},2021,1,7\nC{n},{day},2021,2,{loss}", "claim,date,valued,step,loss")
LATEST = {"id": "claim", "combine": "latest"}
CURRENCIES = listing(lambda n, day, loss: f"{'EUR' if n % 2 else 'USD'},{loss}", "ccy,loss")
PARTLY_MARKED = listing(lambda n, day, loss: f"C{n},{day},{'USD ' * (n % 2 == 0)}{loss}")
HALVED = [loss / (2 - n % 2) for n, loss in enumerate(LOSSES)]
RATES = {"rates": {"EUR": 1, "USD": 0.5}}
STATUS = listing(lambda n, day, loss: f"{'limit' if n < 9 else 'open'},{loss}", "status,loss")
BY_YEAR = {"date": "date", "inflation": {"to": 2000, "index": dict.fromkeys(range(1994, 2005), 1)}}

CASES = {
    # The file and its columns.
    "no header": Case(listing(header=""), "`column_names`", {"column_names": ["a", "b", "loss"]}),
    "a header of years": Case(
        listing("{loss}", "2020"), "`header_row`", {"header_row": 1}, {"amount": "#1"}
    ),
    "a title taken for the header": Case(
        "Losses\n" + listing("{loss},1", "loss,x"), "`header_row`", {"header_row": 2}
    ),
    "another delimiter": Case(listing().replace(",", "~"), "`delimiter`", {"delimiter": "~"}),
    "two columns of one name": Case(listing("1,{loss}", "loss,loss"), '"#2"', {"amount": "#2"}),
    "a wrong encoding": Case(
        listing("é,{loss}", "a,loss").encode("cp1252"),
        "`encoding`",
        {"encoding": "cp1252"},
        {"encoding": "utf-8"},
    ),
    "stray quotes": Case(
        listing(lambda n, day, loss: {5: '"a', 9: 'b"'}.get(n, "c") + f",{loss}", "text,loss"),
        "`quotes: false`",
    ),
    "several sheets": Case(sheets(a=["loss", 1], b=["loss", *LOSSES]), "`sheet`", {"sheet": "b"}),
    "no such sheet": Case(sheets(b=["loss", *LOSSES]), "`sheet`", {"sheet": "b"}, {"sheet": "c"}),
    "a broken row": Case(
        listing(lambda n, day, loss: f"C{n},Roof{chr(10) * (n == 7)} gone,{loss}", "id,text,loss"),
        "`ragged_rows: mend`",
        keys={"ragged_rows": "stop"},
    ),
    # Amounts.
    "an ambiguous mark": Case(
        listing("C{n};{loss:,.0f}", "id;loss", losses=WHOLE), "`decimal: point`", amounts=WHOLE
    ),
    "an ambiguous point": Case(
        listing("C{n};{loss:,.0f}", "id;loss", losses=WHOLE).replace(",", "."),
        "`decimal: comma`",
        amounts=WHOLE,
    ),
    "both marks": Case(
        listing("C{n};{loss}", "id;loss", "X;1,5\n"), "`decimal: point`", {"max_rejected": 0.1}
    ),
    "three decimals": Case(
        listing(more="X,,250.000\n"), "`decimal: point`", amounts=[*LOSSES, 250]
    ),
    "a rare K": Case(listing(more="X,,2.5K\n"), "`suffixes: scale`", amounts=[*LOSSES, 2500]),
    "overpunch": Case(listing(more="X,,2.5K\n"), "`suffixes: overpunch`", amounts=[*LOSSES, -2.52]),
    "words for none": Case(
        listing(more="X,,nil\nY,,nil\nZ,,0\n"), "`missing`", {"missing": ["nil", 0]}
    ),
    "many rejected": Case(
        listing(more="X,,5 (est)\nY,,7 (est)\n"), "`max_rejected`", {"max_rejected": 0.1}
    ),
    "all nines": Case(listing(more="X,2020-01-01,99999999\n"), "`missing`", {"missing": 99999999}),
    "booked negative": Case(listing("C{n},{day},-{loss}"), "`flip_sign: true`"),
    "flipped": Case(listing(), "Remove `flip_sign`", {"flip_sign": None}, {"flip_sign": True}),
    "two currencies": Case(CURRENCIES, "`rates`", RATES, amounts=HALVED),
    "converted already": Case(CURRENCIES, "`currency: false`"),
    "a missing rate": Case(CURRENCIES, "`rates`", RATES, {"rates": {"EUR": 1}}, HALVED),
    "some currencies": Case(
        PARTLY_MARKED, "`default_currency`", RATES | {"default_currency": "EUR"}, amounts=HALVED
    ),
    "rates and no currency": Case(
        PARTLY_MARKED, "`default_currency`", {"default_currency": "EUR"}, RATES, HALVED
    ),
    "words for capped": Case(
        STATUS, "`censored_values`", {"censored_values": "limit"}, {"censored": "status"}
    ),
    "open as censored": Case(
        STATUS,
        "Remove `censored`",
        {"censored": None, "censored_values": None},
        {"censored": "status", "censored_values": "open"},
    ),
    # Dates.
    "R's day numbers": dated(since(1970), "`date_format: unix`"),
    "R's day numbers, needed": dated(since(1970), "`date_format: unix`", date_from=1990),
    "R's early day numbers": dated(
        since(1970), "`date_format: unix`", days=[DAYS[0]] * 60, date_from=1990
    ),
    "SAS's day numbers": dated(since(1960), "`date_format: sas`"),
    "SAS's day numbers, needed": dated(since(1960), "`date_format: sas`", date_from=1990),
    "an ambiguous order": dated(
        "{:%m/%d/%Y}".format, "`date_format`", {"date_format": "month_first"}, EARLY_DAYS
    ),
    "months like financial years": dated(
        "{:%Y-%m}".format,
        "`date_format: year_first`",
        days=[dt.date(2004, 5, 1), dt.date(2005, 6, 1)] * 30,
    ),
    "both orders": Case(
        listing("C{n},{day:%d/%m/%Y},{loss}", more="X,12/31/1999,\n"),
        "`date_format: day_first`",
        keys={"date": "date"},
        dates=DAYS,
    ),
    "a short index": Case(listing(), "`date_from`", {"date_from": 1994}, BY_YEAR, LOSSES[3:]),
    "a window through a year": Case(
        listing("C{n},{day:%Y},{loss}"),
        "`date_from`",
        {"date_from": 1994},
        {"date": "date", "date_from": "1994-02-01"},
        LOSSES[3:],
    ),
    # Totals.
    "a claim called Total": Case(
        listing(more="Total,,7\n"), "`totals: keep`", amounts=[*LOSSES, 7]
    ),
    "a claim that is a sum": Case(
        listing(more=f"X,2020-01-01,{SUM}\n"), "`totals: keep`", amounts=[*LOSSES, SUM]
    ),
    "only totals": Case(listing("Subtotal,,{loss}"), "`totals: keep`"),
    "only totals are left": Case(
        listing(more=f"Total,,{SUM}\n"),
        "`totals: keep`",
        keys={"filters": [{"column": "loss", "min": SUM - 1}]},
        amounts=[SUM],
    ),
    "a sum under strict": Case(
        listing(more=f",,{SUM}\n"), "`totals: auto`", keys={"totals": "strict"}
    ),
    "a summary under the table": Case(
        listing("C{n},x,{day},{loss}", "claim,a,date,loss", "Ledger,,,7\n"),
        "`filters`",
        {"filters": [{"column": "claim", "exclude": "Ledger"}]},
    ),
    "a block for each claim": Case(blocks(["Paid", "Fees", "Claim total"]), "`filters: .*?`"),
    "a long layout": Case(blocks(["Net", "Ceded", "Gross"]), "`filters: .*?`"),
    "a long layout, combined": Case(
        blocks(["Net", "Ceded", "Gross"]), "`filters: .*?`", keys={"id": "claim", "combine": "sum"}
    ),
    "blocks with named totals": Case(
        blocks(["x"] * 3, "Total claim {n}"), "`id: claim` and `combine: sum`"
    ),
    # Rows that are not one claim each.
    "parts": Case(PARTS, "`id: claim` with `combine: sum`", amounts=WITH_PARTS),
    "copies": Case(
        listing("C{n},{day},{loss}\nC{n},{day},{loss}"),
        "`combine: latest`",
        {"id": "claim", "date": "date"},
    ),
    "valuations": Case(VALUED, "`combine: latest`", {"id": "claim", "latest_by": "step"}),
    "valuations on one day": Case(
        VALUED, "`latest_by`", {"latest_by": "step"}, LATEST | {"latest_by": "valued"}
    ),
    "many rows a claim": Case(
        PARTS,
        "`max_collapse` above 0.5",
        {"max_collapse": 0.51},
        {"id": "claim", "combine": "sum", "max_collapse": 0.4},
        WITH_PARTS,
    ),
    "various": Case(listing(more="Various,1999-12-31,99000\n"), "`filters: .*?`"),
    "cut ids": Case(
        listing(lambda n, day, loss: f"2.010{n // 3:02}E+12,{day},{loss}"),
        "remove `combine`",
        {"combine": None},
        {"id": "claim", "combine": "sum"},
    ),
    "ids that start again": Case(
        listing(lambda n, day, loss: f"{n % 13},{2000 + n // 13}-05-06,{loss}"),
        "Remove `combine`",
        {"combine": None},
        {"id": "claim", "combine": "sum"},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_following_the_advice_gives_the_right_claims(name, read):
    case = CASES[name]
    try:
        message = " ".join(read(case.source, **case.keys).notes)
    except InputError as error:
        message = str(error)
    advice = re.search(case.says, message)
    assert advice, message
    spelled = yaml.safe_load("\n".join(re.findall(r"`(\w+: .*?)`", advice[0]))) or {}
    claims = read(case.source, **case.keys | spelled | case.follow)
    assert sorted(claims.frame["amount"]) == pytest.approx(sorted(case.amounts), abs=1e-6)
    assert case.dates is None or claims.frame["date"].to_list() == case.dates
    assert not claims.doubtful


def test_a_large_claim_that_looks_like_a_total_is_kept_and_stays_in_doubt(read, refusal):
    text = listing(more=f",,{SUM + 900}\n")
    assert "`totals: labelled`" in refusal(text)
    claims = read(text, totals="labelled")
    assert (claims.counts.claims, claims.doubtful) == (61, {"all"})


def test_discarded_valuations_can_be_developed(shared_data, read, refusal):
    path = shared_data / "workers_comp_valuations.csv"
    keys = {"amount": "total_incurred", "id": "occurrence_number"}
    assert "`development" in refusal(path, combine="latest", latest_by="eval_date", **keys)
    latest = read(path, combine="latest", latest_by="eval_date", max_collapse=1, **keys)
    advice = yaml.safe_load(re.search("`(development: .*?)`", " ".join(latest.notes))[1])
    developed = read(path, date="loss_date", **keys, **advice)
    assert sorted(developed.frame["amount"]) == sorted(latest.frame["amount"])
