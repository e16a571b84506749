import pytest

from evenhand.wording import without_flags


@pytest.mark.parametrize(
    ("message", "in_the_app"),
    [
        ("Say how many (--copies N, with --most 1 for one each).", "Say how many."),
        ("They were scored 3, 2, 1. --scale sets others.", "They were scored 3, 2, 1."),
        ("It says chores. If not, use --goods.", "It says chores."),
        ("Choose the mark: --decimal point, or --decimal comma.", "Choose the mark."),
        ('Or leave it out (--column "Score (1-5)=ignore").', "Or leave it out."),
        ('Score it (--scale "Yes (keen)=forbidden", or =N). Or not.', "Score it. Or not."),
        (
            "Pay them (--money). Or House -- north wing could be sold (--sell).",
            "Pay them. Or House -- north wing could be sold.",
        ),
        ("It is odd. See form--2.csv (--) again.", "It is odd. See form--2.csv (--) again."),
    ],
)
def test_flags_are_taken_from_a_message_and_names_are_not(message, in_the_app):
    assert without_flags(message) == in_the_app
