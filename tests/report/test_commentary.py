from functools import cache, partial

import pytest

from outputfloor.errors import InputError
from outputfloor.report.inputs.commentary import Commentary
from outputfloor.report.inputs.quotations import quote
from support.reports import portfolio, study_of


@cache
def study():
    return study_of(portfolio(lender="Nord A/S"), portfolio(lender="Silent", rw=0.3, pd=None))


@pytest.fixture
def comment(tmp_path):
    def render(text, encoding="utf-8"):
        (tmp_path / "Summary.MD").write_text(text, encoding)
        return Commentary(tmp_path, partial(quote, study())).at("summary")

    return render


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("sme/Average/performing/pool_rw_irb", "40.0%"),
        ("sme/Nord A/S/top/pool_switch_year", "3"),
        ("sme/Nord A/S/top/pool_ratio_3", "1.02×"),
        ("sme/Nord A/S/top/srt_sa", "fail"),
        ("sme/Average/top/lenders @study", "2"),
    ],
)
def test_a_result_is_quoted_by_name(comment, name, text):
    figure = name.removesuffix(" @study")
    assert (
        comment(f"It is **{{{{ {name} }}}}**.")
        == f'<p>It is <strong><span data-figure="{figure}">{text}</span></strong>.</p>'
    )


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("{{ sme/Average/top/multiplier_ibr }}", "Did you mean 'multiplier_irb'?"),
        ("{{ sme/Nord AS/top/pd }}", "Did you mean 'Nord A/S'?"),
        ("{{ corporate/Average/top/pd }}", "not an asset class of this edition"),
        ("{{ sme/Average/top/pool_ratio_7 }}", "not a figure of that portfolio"),
        ("{{ sme/Average/top/pd @uk }}", "not a scenario of this report"),
        ("{{ sme/Silent/top/multiplier_irb }}", "not available in this edition"),
        ("{{ 7 * 7 }}", "should read asset_class/lender/view/metric"),
        ("{{ sme/Average/top/pd", "never closed"),
    ],
)
def test_a_wrong_name_is_refused_with_its_line(comment, name, cause):
    with pytest.raises(InputError, match=r"Summary\.MD, line 3: ") as refusal:
        comment(f"First.\n\n{name}")
    assert cause in str(refusal.value)


def test_commentary_brings_no_markup_and_fetches_nothing(comment):
    html = comment("# Café\n<script>x</script>\n\n![chart](chart.png) [link](javascript:x)", "utf-16")
    assert "<h3>Café</h3>" in html
    assert not any(tag in html for tag in ("<script", "<img", '"javascript'))


def test_a_file_that_names_no_place_is_reported(tmp_path):
    (tmp_path / "sumary.md").write_text("Lost?")
    commentary = Commentary(tmp_path, partial(quote, study()))
    assert not commentary.at("summary")
    (message,) = commentary.unused()
    assert "sumary.md was left out" in message
    assert "Did you mean 'summary'?" in message


def test_a_file_that_a_text_editor_gave_another_ending_is_reported(tmp_path):
    (tmp_path / "summary.md.txt").write_text("Lost?")
    (message,) = Commentary(tmp_path, partial(quote, study())).unused()
    assert "summary.md.txt was left out, because its name does not end in .md" in message
