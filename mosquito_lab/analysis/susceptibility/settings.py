"""The choices that the page offers for susceptibility tests."""

from ...core.language import phrase
from ...core.model import Settings
from ...core.parameters import YOUR_CHOICE, choice, number
from ..statistics.assumptions import assumptions_setting


class SusceptibilitySettings(Settings):
    # fmt: off
    rules = choice(
        "who", options={"who": phrase("WHO"), "cdc": phrase("CDC")}, label=phrase("Rules"),
        doc=phrase("WHO calls mosquitoes susceptible from 98% dead, and discards a test if over 20% of its controls "
                   "die. CDC uses 97% and 10%."),
        evidence="published",
        source=phrase("WHO's data-entry forms of 2021 and Malaria Threats Map. CDC's 97% has not been confirmed from "
                      "its manual."))
    controls = choice(
        "paired", options={"paired": phrase("Each test's own"), "pooled": phrase("All from that place and date")},
        label=phrase("Controls"),
        doc=phrase("Controls met no insecticide. A test's own controls name it, or stand next to it in the file."),
        **YOUR_CHOICE)
    discriminating_dose = number(
        None, bounds=(0, None), inclusive=(False, True), slider=(0.01, 100, 0.01), unit="",
        unset=phrase("usual"), label=phrase("Your own discriminating dose"),
        doc=phrase("The discriminating dose should kill every susceptible mosquito. Give it in your file's unit. It "
                   "applies to each insecticide that was tested at this dose."),
        **YOUR_CHOICE)
    assumptions = assumptions_setting()
    # fmt: on
