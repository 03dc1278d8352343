"""A model says when it is not of the user's insect."""

import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.insects import Insect, insect_of


@pytest.mark.parametrize(
    ("name", "model", "words"),
    [
        ("An. gambiae s.l.", ml.CoverageGap, ""),
        ("An gamb", ml.CoverageGap, ""),
        ("An. arabiensis", ml.CoverageGap, "are those of Anopheles gambiae"),
        ("An. arabiensis", ml.Mesocosm, ""),
        ("An. stephensi", ml.FeedingCycle, ""),
        ("Aedes aegypti", ml.FeedingCycle, "are those of Anopheles"),
        ("An. gambiae", ml.HouseSpraying, "kissing bugs"),
        (None, ml.HouseSpraying, "kissing bugs"),
        ("Triatoma dimidiata", ml.HouseSpraying, ""),
        ("Triatoma infestans", ml.HouseSpraying, "are those of Triatoma dimidiata"),
        ("Aedes aegypti", ml.DoseResponse, ""),
    ],
)
def test_differences_of_species(name, model, words):
    said = " ".join(Insect((name,) if name else ()).differences(model()))
    assert words in said and bool(said) == bool(words)


@pytest.mark.parametrize("header", ["species", "what we tested"])
def test_a_species_is_found_in_a_column_that_never_changes(header):
    rows = [f"Culex pipiens,{dose},20,{dead}" for dose, dead in ((1, 2), (2, 9), (4, 18))]
    fit = ml.fit_dose_response("\n".join([f"{header},dose,exposed,dead", *rows]).encode())
    assert insect_of(fit.data, "").names == ("Culex pipiens",)


def test_the_library_gives_the_files_species_and_keeps_its_values():
    handover = ml.fit_surveillance(ml.example("mvuleni")).handover(indoor_coverage=0)
    assert "The species library has" in handover.warnings[1]
    model = handover.model.with_species("arabiensis")
    assert model.indoor_share == ml.CoverageGap.species("arabiensis").indoor_share
    assert model.interval("cycle_survival").values == pytest.approx(handover.model.interval("cycle_survival").values)


def test_tests_that_are_told_apart_only_by_their_rows_have_a_model():
    rows = "".join(f"An. funestus,deltamethrin,0.05,100,{dead}\n" for dead in (20, 90, 55))
    fit = ml.fit_susceptibility(f"species,insecticide,dose,tested,dead\n{rows}".encode())
    assert "row" in fit.data.by
    assert fit.handover().insect.names == ("An. funestus",)
