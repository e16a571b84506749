"""Money in the model, the Run, documents, statements and the command line."""

import json
import pickle
import random
from collections import Counter
from fractions import Fraction

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

import evenhand
import money_oracle
from evenhand import InputError, Money, NotApplicableError, PluginError, ReadOptions
from evenhand.explaining import Columns, describe_changes, eyes_of, judged
from evenhand.explaining.report import report_html
from evenhand.files import read_file
from evenhand.files.document import DOCUMENT_FORMAT, read_document
from sample_plugins import algorithm, notion

VALUES = {"Ann": {"House": 100, "Loan": -20}, "Bo": {"House": 90, "Loan": -20}}
LIMITS = ("--pay-limit", "Bo=20000", "--pay-limit", "Cy=50,000")


def estate(**terms):
    return evenhand.goods(VALUES, money=Money(**terms))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: estate(limits={"Bo": -1}), "limit of Bo is -1"),
        (lambda: estate(limits=-1), "limit for everyone is -1"),
        (lambda: estate(limits={"Di": 1}), "limit for 'Di', who is not"),
        (lambda: estate(sale_prices={"Boat": 1}), "price for 'Boat', which is no item"),
        (lambda: estate(sale_prices={"House": "a lot"}), "sale price of House: 'a lot'"),
        (lambda: estate(cash="nan"), "The cash: 'nan'"),
        (lambda: estate(cash=-50, limits=10, currency="$"), r"debt is \$50.*only \$20.*by \$30"),
        (lambda: estate(cash=-50, limits=0, sale_prices={"House": 40}), "sales bring 40.*by 10"),
        (
            lambda: evenhand.amend(estate(sale_prices={"House": 1}), pinned={"House": "Bo"}),
            "House.*promised to Bo",
        ),
        (
            lambda: evenhand.chores(VALUES, money=Money(sale_prices={"House": 1})),
            "House.*chore cannot be sold",
        ),
        (lambda: evenhand.goods(VALUES), "Loan for Ann: -20 is negative.*money on allows"),
        (lambda: evenhand.amend(estate(), money=None), "Loan for Ann: -20 is negative"),
        (lambda: evenhand.goods(VALUES, money=5), "must be an evenhand.Money"),
        (
            lambda: evenhand.allocate(estate(cash=5), [0, 0], payments={"Bo": 7}),
            "add up to 7.*2 too much",
        ),
        (lambda: evenhand.allocate(estate(), [0, 0], payments={"Di": 0}), "names 'Di'"),
        (
            lambda: evenhand.allocate(estate(), {"Ann": ["Loan"]}, sold=["House"]),
            "House has no sale price",
        ),
        (
            lambda: evenhand.allocate(estate(cash=-9, limits=0, sale_prices={"House": 9}), [0, 0]),
            "Sell more",
        ),
    ],
)
def test_bad_terms_are_refused_by_place(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_an_instance_with_money_pickles_and_cannot_be_changed():
    instance = estate(limits=5, sale_prices={"House": "$1,000.50"})
    assert pickle.loads(pickle.dumps(instance)) == instance != estate()
    assert instance.money.limits == {"Ann": 5, "Bo": 5} and instance.features == {"money"}
    with pytest.raises(TypeError):
        instance.money.sale_prices["House"] = 0


def test_a_plugin_sees_money_only_if_it_says_so():
    with pytest.raises(NotApplicableError, match="cannot honour money"):
        evenhand.solve(estate(), "round-robin")
    with pytest.raises(NotApplicableError, match="does not apply to a division with money"):
        evenhand.check(estate(), [0, 1], "pareto")


def paying(function):
    return evenhand.algorithm("paying", supports="money", kinds="goods")(function)


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda run: run.pay({0: 4}), "payments add up to 4, but the cash and sales come to 10"),
        (lambda run: run.pay({0: 16, 1: -6}), "Bo pays 6, over their limit of 5"),
        (lambda run: run.pay({0: 10.0}), "not exact"),
        (lambda run: run.pay({2: 10}), "agents are 0 to 1"),
        (lambda run: run.sell(1), "Loan, which has no sale price"),
        (lambda run: run.sell(0) or run.give(0, 0), "House, which is sold"),
        (lambda run: run.sell(0) or run.pay({0: 10}), "come to 90"),
    ],
)
def test_the_core_refuses_a_plugins_bad_sums(act, message):
    def divide(run):
        act(run)
        run.move(dict.fromkeys(run.pool, 0))

    with pytest.raises(PluginError, match=message):
        evenhand.solve(estate(cash=10, limits=5, sale_prices={"House": 80}), paying(divide))


def test_plugin_check_tries_money_on_plugins_that_declare_it():
    def forgets_the_cash(run):
        run.move(dict.fromkeys(run.items, 0))

    def ignores_limits(run):
        forgets_the_cash(run)
        if run.instance.money:
            run.pay({0: run.instance.money.cash})

    def sound(run):
        if (money := run.instance.money) and money.cash < 0 and money.sale_prices:
            raise NotApplicableError("It never sells.")
        run.adopt(evenhand.allocate(run.instance, [0] * len(run.items)))

    for function, fault in (
        (forgets_the_cash, "payments add up"),
        (ignores_limits, "over their limit"),
    ):
        with pytest.raises(AssertionError, match=f"(?s){fault}.*People may pay each other"):
            evenhand.assert_plugin_passes(paying(function))
    evenhand.assert_plugin_passes(paying(sound))


def test_statements_add_up_to_the_cent():
    for seed in range(300):
        instance = money_oracle.random_instance(seed, agents=(1, 7), items=(0, 3), limits=False)
        owners = random.Random(seed).choice(money_oracle.legal_allocations(instance))
        allocation = evenhand.allocate(instance, owners)
        told, received = evenhand.statement(instance, allocation), Counter()
        for transfer in told.transfers:
            assert transfer.amount > 0 and (transfer.amount * 100).denominator == 1
            received.update({transfer.payer: -transfer.amount, transfer.receiver: transfer.amount})
        assert -received[None] == money_oracle.fund(instance, owners)
        assert len(told.transfers) <= len(instance.agents)
        for account in told.accounts:
            assert account.cash == received[account.name]
            assert abs(account.cash - allocation.payments[account.name]) < Fraction(1, 100)


def test_a_third_of_a_cent():
    clock = evenhand.goods([[100]] * 3, agents=["Ann", "Bo", "Cy"], money=Money(currency="CHF"))
    assert evenhand.statement(clock, [0]).instructions == (
        "Ann pays Bo CHF 33.33.",
        "Ann pays Cy CHF 33.33.",
    )


def test_the_version_2_fixture_opens_whole(root):
    document = read_document((root / "tests" / "fixtures" / "version-2.evenhand").read_bytes())
    instance, allocation = document.instance, document.allocation
    assert instance.money == Money("-100.25", {"Zoë": 50}, {"House": 550}, "€")
    assert instance.values[1] == (500, Fraction(-1, 3), 30) and instance.forbidden == (
        ("Zoë", "Loan"),
    )
    assert (allocation.bundles, allocation.sold) == ({"Ann": ["Loan"], "Zoë": ["Ring"]}, ["House"])
    assert allocation.payments == {"Ann": Fraction(1000, 3), "Zoë": Fraction(1397, 12)}


def test_documents_with_money_are_version_2_and_come_back_whole():
    for seed in range(40):
        instance = money_oracle.random_instance(seed)
        document = evenhand.Document(instance, evenhand.solve(instance, "leximin").allocation)
        data = DOCUMENT_FORMAT.write(document)
        assert json.loads(data)["version"] == 2 and read_document(data) == document


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 1}, 'needs "version": 2'),
        ({"money": {"csah": 1}}, "has 'csah'"),
        ({"money": {"limits": [1]}}, "limit for everyone"),
        ({"payments": {"Ann": "1"}}, "payments add up to €1"),
        ({"sold": ["House", "House"]}, "House twice"),
    ],
)
def test_a_damaged_document_is_refused(root, change, message):
    fields = json.loads((root / "tests" / "fixtures" / "version-2.evenhand").read_bytes())
    with pytest.raises(InputError, match=message):
        read_document(json.dumps(fields | change).encode())


def test_solve_prints_a_statement_and_check_reads_its_json(cli, tmp_path):
    source = ("--example", "inheritance", *LIMITS)
    printed = cli("solve", *source, "--check", "pareto", "-o", "out.json").stdout
    for words in (
        "Ann pays Cy $131,300.",
        "$8,250 more",
        "could pay $293,700",
        "(Pareto): does not apply",
    ):
        assert words in printed
    solved = json.loads((tmp_path / "out.json").read_text())
    assert (
        solved["payments"] == {"Ann": "-136400", "Bo": "125100", "Cy": "131300"}
        and not solved["sold"]
    )
    assert (
        json.loads(cli("check", *source, "out.json", "--json").stdout)["verdicts"]["wef"]
        == solved["verdicts"]["wef"]
    )
    solved["payments"] = {"Ann": "180000", "Bo": "-60000"}
    (tmp_path / "own.json").write_text(json.dumps(solved))
    assert "Bo pays $60,000, over their limit" in cli("check", *source, "own.json").stderr
    (tmp_path / "bare.json").write_text(json.dumps(solved["bundles"]))
    assert "fairest were worked out" in cli("check", *source, "bare.json").stderr


def test_any_flag_turns_money_on_for_a_table(cli, tmp_path):
    (tmp_path / "t.csv").write_text(
        "Person,A=B,Loan\nAnn,£100,-£20\nBo,£90,(£20)\n", encoding="utf-8"
    )
    assert "money on allows" in cli("solve", "t.csv", status=2).stderr
    assert "Sell A=B for £120" in cli("solve", "t.csv", "--sell", "A=B=120").stdout
    assert "they owe £30" in cli("solve", "t.csv", "--cash", "-30").stdout
    assert "ITEM=PRICE" in cli("solve", "t.csv", "--sell", "5", status=2).stderr
    assert "Points are not money" in cli("solve", "--example", "estate", "--money").stderr


def test_the_report_and_the_workbook_hold_the_statement(cli, tmp_path):
    cli("solve", "--example", "inheritance", "-o", "r.html")
    assert "Cy pays Ann $283,600." in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "terms for money" in cli("solve", "--example", "inheritance", "-o", "r.xlsx").stderr
    rows = (
        CalamineWorkbook.from_path(tmp_path / "r.xlsx").get_sheet_by_name("Statement").to_python()
    )
    assert rows[3][:5] == ["Cy", "House, Ring and Albums", 438_500, -293_700, 144_800]
    assert ["Cy", "Ann", 283_600] in [row[:3] for row in rows]
    money = evenhand.example("inheritance").money
    with pytest.warns(evenhand.EvenhandWarning, match="division rests on terms"):
        assert evenhand.load(tmp_path / "r.xlsx", money=money).money == money


def test_a_released_format_is_never_shown_money(cli, root, tmp_path, monkeypatch):
    monkeypatch.setenv(
        "EVENHAND_PLUGIN_PATH", str(root / "tests/released/4717bed/plugins/formats.py")
    )
    notes = cli("solve", "--example", "inheritance", "-o", "a.old").stderr
    assert "terms for money" in notes and "the division" in notes
    assert json.loads((tmp_path / "a.old").read_text())["bundles"] is None
    assert "negative values" in cli("convert", "--example", "divorce", "b.old", status=2).stderr


def test_a_third_partys_name_wins_with_a_note(cli, plugin_file):
    plugin_file("mine", algorithm("sealed-bids", "pass"))
    plugin_file("too", notion("wef", "pass"))
    done = cli("solve", "--example", "estate", "-a", "sealed-bids", "--json")
    assert not json.loads(done.stdout)["bundles"]["Bo"]
    assert "in place of the built-in one" in done.stderr and "wef was left out" in done.stderr


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--cash", "120.000"], "thousands or a decimal"),
        (["--cash", "50%"], "is a percentage"),
        (["--sell", "House=1", "--sell", "House=2"], "two numbers for House"),
        (["--cash", "€500"], "mix $ and €"),
    ],
)
def test_a_doubtful_amount_is_refused(cli, flags, message):
    assert message in cli("solve", "--example", "inheritance", *flags, status=2).stderr


def test_flags_follow_the_decimal_mark_and_a_table_carries_the_cash(cli, tmp_path):
    (tmp_path / "t.csv").write_text("Person;Car\nAnn;1.000,5\nBo;900\n")
    cli("solve", "t.csv", "--decimal", "comma", "--cash", "120.000", "-o", "r.csv")
    rows = [line.split(",") for line in (tmp_path / "r.csv").read_text().splitlines()]
    assert rows[0][-1] == "Cash received" and sum(float(row[-1]) for row in rows[1:3]) == 120_000
    with pytest.warns(evenhand.EvenhandWarning, match="left out"):
        assert evenhand.load(tmp_path / "r.csv").items == ("Car",)


def test_an_empty_cell_never_makes_a_debt_free(cli, tmp_path):
    (tmp_path / "t.csv").write_text("Person,Car,Loan\nAnn,900,-500\nBo,800,\n")
    assert "Loan for Bo is empty" in cli("solve", "t.csv", "--money", status=2).stderr


def test_a_rounded_sum_is_shown_in_one_way_only():
    heirs = evenhand.goods([[0]] * 3, agents=["Ann", "Bo", "Cy"], money=Money(100, currency="$"))
    allocation = evenhand.allocate(heirs, [0])
    assert evenhand.statement(heirs, allocation).accounts[0].cash == Fraction("33.34")
    assert "Ann: $33.34, no envy; Bo: $33.33" in Columns(heirs, allocation, 1).description
    debt = evenhand.amend(heirs, money=Money(-100, currency="$"))
    owed = [each.cash for each in evenhand.statement(debt, [0]).accounts]
    assert [c.stated for c in Columns(debt, evenhand.allocate(debt, [0]), 1).columns] == owed
    at_ann, at_cy = sorted(eyes_of(heirs, allocation, 1).most_telling(2), key=lambda g: g.other)
    assert "$33.34" in at_ann.text and at_ann.text.endswith("the rounding of the payments.")
    assert at_cy.text.endswith("so there is no envy.")


@pytest.mark.parametrize(
    ("price", "said"), [(80, ["House is sold for 80, though it is worth 100 to Ann."]), (100, [])]
)
def test_a_cheap_sale_is_named_as_the_reason_for_falling_short(price, said):
    instance = estate(sale_prices={"House": price})
    allocation = evenhand.allocate(instance, {"Ann": ["Loan"]}, sold=["House"])
    outcome = judged(instance, allocation)
    assert [text for text in outcome.cautions if "sold" in text] == said
    assert ("Someone falls short" in report_html(outcome, private=True)) is bool(said)


def test_a_move_says_who_now_pays_and_who_reaches_their_limit():
    instance = estate(limits={"Ann": 10}, sale_prices={"House": 80})
    sold = evenhand.allocate(instance, {"Bo": ["Loan"]}, sold=["House"])
    kept = evenhand.allocate(instance, {"Ann": ["House"], "Bo": ["Loan"]})
    assert describe_changes(instance, sold, kept).endswith(
        "Ann pays 10 (reaching their limit) instead of getting 30 and Bo gets 40 less."
    )


def test_a_report_names_thirds_and_a_private_one_keeps_peoples_means_to_itself():
    heirs = evenhand.goods(VALUES, weights=[2, 1], money=Money(limits={"Bo": 77}))
    outcome = judged(heirs, evenhand.allocate(heirs, [0, 0]))
    assert "<td>2/3</td>" in report_html(outcome) and "up to 77" in report_html(outcome)
    assert "up to 77" not in report_html(outcome, private=True)


@pytest.mark.parametrize(
    ("formats", "sign"),
    [
        (['"£"#,##0', "[$-409]0"], "£"),
        (["#,##0 [$€-407]"], "€"),
        (["[$$-409]#,##0"], "$"),
        (["[$CHF-807] #,##0"], "CHF"),
        (["£0", "€0"], ""),
        (["0.00"], ""),
    ],
)
def test_a_workbooks_number_format_gives_the_currency(tmp_path, formats, sign):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Person", "House", "Car"])
        for row, (name, code) in enumerate(zip(["Ann", "Bo"], formats * 2, strict=False), 1):
            sheet.write(row, 0, name)
            sheet.write_row(row, 1, [900 + row, 50], book.add_format({"num_format": code}))
    assert read_file(tmp_path / "t.xlsx", ReadOptions(money=True)).instance.money.currency == sign
