"""The methods paragraph of a bioassay."""

from ...core.language import phrase, say
from ..mortality.scatter import limits_method
from .group import Assay

CONTROLS = {
    "who": phrase("Control mortality was ignored below 5% and otherwise fixed at its observed value (the WHO rule)."),
    "ignore": phrase("Control mortality was ignored."),
    "fixed": phrase("Control mortality was fixed at its observed value."),
    "estimate": phrase("Control mortality was estimated with the curve."),
}


def describe_method(
    assays: list[Assay], link: str, control: str, cut_off: float, reference: str | None, common: bool
) -> str:
    sentences, field = [say(CONTROLS[control])], assays[0].field
    if not all(it.single for it in assays):
        line = say(
            "A {link} line on log10 dose was fitted to each group's counts by maximum likelihood (Finney, Probit "
            "Analysis).",
            link=link,
        )
        details = say(
            "Any allowance for it was made in the likelihood, and counts were not altered. Replicates were kept as "
            "separate rows, and rows at 0% and 100% were kept."
        )
        slope = [say("The groups of each insecticide shared one slope.")] * common
        sentences = [line, *slope, *sentences, details, *limits_method(cut_off, field, control != "ignore")]
    if any(it.single for it in assays):
        sentences += _of_one_dose(field)
    if reference:
        sentences.append(
            say(
                "Resistance ratios are against {reference}, with limits from both log doses' variances.",
                reference=reference,
            )
        )
        sentences += [say("They use Student's t, with Satterthwaite's degrees of freedom.")] * field
    return " ".join(sentences)


def _of_one_dose(field: bool) -> list[str]:
    pooled = say(
        "For a single dose, replicates were pooled, and mortality and its 95% Wilson interval were corrected by "
        "Abbott's formula."
    )
    widened = say(
        "That interval allows for scatter between tubes and for chance in the controls (Donner and Zou). The one as "
        'usually published does not (assumptions="textbook").'
    )
    classes = say(
        "WHO classes are susceptible from 98%, possible resistance from 90%, and resistance below that. With under "
        "100 insects they are provisional."
    )
    return [pooled, *[widened] * field, classes]
