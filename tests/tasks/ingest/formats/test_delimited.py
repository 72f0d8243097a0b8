"""Headers, quoting, ragged rows, code pages and the limits."""

import gzip

import pytest

from tasks.errors import InputError, MissingColumnError

ROWS = "".join(f"C{n},2020-01-{n % 28 + 1:02},{n}.5,{n}\n" for n in range(100))
CLEAN = "id,date,loss,paid\n" + ROWS


def test_a_missing_column_lists_those_that_exist(read):
    with pytest.raises(MissingColumnError, match="no column 'los'") as caught:
        read("Report\n\n" + CLEAN.replace(",", ";"), amount="los")
    assert "id, date, loss, paid. Did you mean 'loss'?" in caught.value.detail


def test_columns_of_one_name_are_chosen_by_position(amounts, refusal):
    text = ",loss,loss\n1,10,7\n"
    assert '"#2" or "#3"' in refusal(text)
    assert amounts(text, amount="#3") == [7]


def test_the_config_can_state_the_layout(amounts):
    assert amounts("a;1,5\nb;2,5\n", column_names=["line", "loss"]) == [1.5, 2.5]
    assert amounts("loss,x\n9,9\nloss,y\n1,2\n", header_row=3) == [1]
    assert amounts("x:loss\n1:2\n", delimiter=":") == [2]


def test_names_are_never_patterns_or_sql(read):
    claims = read('^.*$,"a""; DROP",*\n<b>,5,6\n', amount='a"; DROP', series="^.*$")
    assert claims.frame.rows() == [("<b>", 5)]


def test_commas_in_a_single_column_belong_to_the_number(amounts):
    assert amounts("loss\n1,5\n1234,25\n") == [1.5, 1234.25]
    assert amounts("loss\n1,234.5\n12\n") == [12, 1234.5]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("C7,2020-01-08,1,23.50,7", "more cells"),
        ("C7,900.5,7", "fewer cells"),
        ('"C7,x",2020-01-08,900.5', "fewer cells"),
        ("C7;2020-01-08;900.5", "fewer cells"),
        ('C7,2020-01-08,"7.5,7', "not an amount"),
    ],
)
def test_a_malformed_row_is_rejected_with_its_line(row, reason, read):
    claims = read("Title\n\n" + CLEAN.replace("C7,2020-01-08,7.5,7", row))
    [(file, line, found)] = claims.rejected.select("file", "line", "reason").rows()
    assert (file, line, found[: len(reason)]) == ("claims.csv", 11, reason)
    assert claims.frame["amount"].sum() == 5000 - 7.5


def test_an_unquoted_separator_is_not_taken_for_a_trailing_delimiter(read):
    claims = read("id,loss,note\n" + "1,5.25,\n" * 99 + "2,1,234.50,\n")
    assert (set(claims.frame["amount"]), claims.counts.rejected) == ({5.25, 1234.5}, 0)


def test_rows_may_leave_out_an_empty_last_cell(amounts):
    assert amounts("id,loss,note\n1,5,late\n2,6\n3,7,x\n") == [5, 6, 7]


def test_lines_are_counted_through_quoted_line_breaks(read, small_chunks):
    text = "note,loss\r\n" + '"a\r\nb",1\r\n' * 200 + "c,oops\r\nd,2\r\n"
    assert read(text).rejected["line"].to_list() == [402]


def test_two_stray_quotes_do_not_swallow_the_rows_between(amounts, refusal):
    text = "id,note,loss\n" + '1,"big,10\n2,x,20\n3,y,30\n4,pipe 6",40\n'
    assert "`quotes: false`" in refusal(text)
    assert amounts(text, quotes=False) == [10, 20, 30, 40]
    assert amounts(text, quotes=True) == [40]


def test_a_second_header_in_another_order_stops_the_run(refusal):
    assert "another order" in refusal(CLEAN + "id,date,paid,loss\n" + ROWS)


def test_too_many_rejected_rows_stop_the_run_without_quoting_them(read):
    text = CLEAN + "X,2020-01-01,about 98765,1\n" * 3
    with pytest.raises(InputError, match=r"3 of 103 rows.*line 102.*`max_rejected`") as caught:
        read(text)
    assert "98765" not in str(caught.value)
    assert "98765" in caught.value.detail
    assert "98765" not in " ".join(read(text, max_rejected=0.05).notes)


@pytest.mark.parametrize("rows", [4, 300])
@pytest.mark.parametrize(
    ("page", "names", "is_clear"),
    [
        ("cp1252", ["Großschäden", "Bâtiment"], True),
        ("cp1252", ["Ødegård", "Daños", "£ Fire"], False),
        ("cp1250", ["Odpowiedzialność", "Łódź", "Majątkowe"], False),
        ("cp1250", ["Odpovědnost", "Požár"], False),
        ("cp1251", ["Имущество", "Грузы морские"], False),
        ("cp949", ["자동차", "해상보험", "배상책임"], True),
        ("cp932", ["火災保険", "自動車"], False),
        ("utf-16", ["Łódź", "자동차"], True),
        ("utf-16-be", ["Motor", "Fire"], True),
    ],
)
def test_an_encoding_is_read_rightly_or_asked_for(page, names, is_clear, rows, read):
    names = (names * rows)[:rows]
    text = "claim,line,loss\n" + "".join(f"C{n},{name},5\n" for n, name in enumerate(names))
    try:
        claims = read(text.encode(page), series="line")
    except InputError as error:
        assert ("`encoding`" in str(error), page in str(error), is_clear) == (True, True, False)
        claims = read(text.encode(page), series="line", encoding=page)
    assert claims.frame["series"].to_list() == names
    assert "was read as" in read(text.encode(page)).notes[0]


def test_a_stray_byte_does_not_garble_the_other_names(read, refusal):
    content = b"line,loss\n" + "Bâtiment,5\n".encode() * 50 + "Bâtiment,5\n".encode("cp1252")
    assert "`encoding`" in refusal(content, series="line")
    assert set(read(content, series="line", encoding="utf-8+cp1252").frame["series"]) == {
        "Bâtiment"
    }


def test_a_stated_encoding_is_used_or_refused(read, refusal):
    content = "line,loss\nŠkoda č,5\n".encode("cp852")
    assert read(content, series="line", encoding="cp852").frame["series"][0] == "Škoda č"
    assert "`encoding`" in refusal(content, encoding="utf-8")


def test_series_names(read):
    rows = ["Motor TPL", "Motor TPL", " motor  tpl", "007", "7", "NA", "é", "e\u0301", ""]
    claims = read("line,loss\n" + "".join(f"{n},1\n" for n in rows) + "Nil,\n", series="line")
    names = claims.frame["series"].dtype.categories.to_list()
    assert names == ["(blank)", "007", "7", "Motor TPL", "NA", "Nil", "é"]
    assert "'Motor TPL' (2 spellings)" in claims.notes[0]


def test_a_year_written_as_a_float_is_that_year(read):
    claims = read("year,loss\n2020,1\n2020.0,2\n1.0,3\n", series="year")
    assert claims.frame["series"].to_list() == ["2020", "2020", "1.0"]


def test_a_series_keyed_by_several_columns(read):
    claims = read("a,b,loss\nx / y,z,1\nx,y / z,2\nX,Y / Z,3\nx,y / z,4\n", series=["a", "b"])
    assert claims.frame["series"].to_list() == ["x/y / z", *["x / y/z"] * 3]


def test_a_wide_layout(read):
    text = "region,2019,2020\nN,5,\nS,2019,7\nregion,2019,2020\nTotal,2024,7\n"
    claims = read(text, amount=[2019, 2020], series="region")
    assert sorted(claims.frame.rows()) == [("N / 2019", 5), ("S / 2019", 2019), ("S / 2020", 7)]
    assert (claims.counts.read, claims.counts.missing, claims.counts.filtered) == (8, 1, 4)


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: "loss,note\n1," + "x" * 100_001, "100,000 characters"),
        (lambda: CLEAN * 3 + 'a,b,1,"' + "x," * 50_001 + '"', "100,000 characters"),
        (lambda: '{"loss": 1, "n": "' + "x" * 100_001 + '"}', "100,000 characters"),
        (lambda: "loss" + ",x" * 20_000 + "\n1", "20,000"),
        (lambda: "loss\n" + "1" * 17_000_000, "16,000,000 bytes"),
        (lambda: gzip.compress(b"loss\n") + gzip.compress(b"1\n" * 5_000_000) * 50, "200 times"),
    ],
)
def test_limits(make, limit, refusal, monkeypatch):
    monkeypatch.setattr("tasks.ingest.limits.RATIO_APPLIES_FROM_BYTES", 20_000_000)
    assert limit in refusal(make())


@pytest.mark.parametrize(
    "first", ["CLM-77123,motor,7712345.67", "CLM-77123,motor,", "Ames,fire,NA"]
)
def test_a_claim_taken_for_the_header_stays_out_of_logs(first, read):
    with pytest.raises(InputError, match="`column_names`") as caught:
        read(f"{first}\nCLM-2,motor,5\n", header_row=1)
    assert not isinstance(caught.value, MissingColumnError)
    assert first[:4] not in str(caught.value)


def test_rows_broken_by_a_line_break_are_joined_in_any_chunk(amounts, small_chunks):
    rows = [
        f"C{n},Burst pipe{chr(10) + 'upstairs' if n % 7 == 0 else ''},{n}.5,0" for n in range(200)
    ]
    assert amounts("\n".join(["id,cause,loss,paid", *rows, ""])) == [n + 0.5 for n in range(200)]


def test_a_number_with_two_readings_is_rejected(read):
    text = "id,loss,paid\n" + "".join(f"C{n},{n},{n}\n" for n in range(100)) + "X,1,250,500\n"
    claims = read(text)
    assert (claims.rejected["line"].to_list(), claims.doubtful) == ([102], {"all"})


def test_a_file_cut_inside_its_last_number(read):
    text = "id,loss\n" + "".join(f"C{n},{1000 + n}.{n:02}\n" for n in range(100))
    assert read(text[:-1]).counts.rejected == 0
    assert read(text[:-6]).rejected["reason"].to_list() == [
        "the file ends in the middle of this row"
    ]


@pytest.mark.parametrize("delimiter", [" ", "\t", ","])
def test_row_names_from_r(delimiter, amounts):
    rows = [('"paid"', '"loss"'), *((f'"{n}"', f"{n}.25", f"{n}.5") for n in range(1, 4))]
    assert amounts("".join(delimiter.join(row) + "\n" for row in rows)) == [1.5, 2.5, 3.5]


@pytest.mark.parametrize("blank", [" ", "\u00a0", "\t\u3000", '""', '" "'])
@pytest.mark.parametrize("columns", ["line,loss", "loss,line"])
@pytest.mark.parametrize("piece", [1, 7, 200_000])
def test_one_cell_of_spaces_among_full_ones_is_blank(read, blank, columns, piece, monkeypatch):
    monkeypatch.setattr("tasks.ingest.formats.delimited._CACHE_BYTES", piece)
    rows = [{"line": "Fire", "loss": f"{n}.5"} for n in range(50)]
    rows[20]["loss"] = blank
    lines = (",".join(row[name] for name in columns.split(",")) for row in rows)
    counts = read("\n".join([columns, *lines, ""]), series="line").counts
    assert (counts.accepted, counts.missing) == (49, 1)
