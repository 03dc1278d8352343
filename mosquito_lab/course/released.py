"""The tasks that each lesson showed in release 0.1.0, in order. Work saved then is still marked on these."""

RELEASED_TASKS: dict[str, tuple[str, ...]] = {
    "coverage-gap": (
        *("measure-the-gap", "biting-moves-outdoors", "halve-transmission"),
        *("protection-without-a-net", "best-net", "protect-without-blocking"),
        *("repellent-backfires", "test-the-shortcut", "cattle-and-nets"),
        *("close-the-gap", "nets-in-dar-es-salaam", "what-to-trust"),
    ),
    "dye-decay": (
        *("rate-behind-the-dye", "rate-with-fading", "ninety-percent-fall"),
        *("fit-by-hand", "least-certain", "read-the-ridge"),
        *("choose-a-model", "better-trial", "age-effect-if-pooled"),
        "do-young-females-feed-more",
    ),
    "integrated-control": (
        *("halve-with-nets", "killed-per-attempt", "larvicide-or-nets"),
        *("multiply-the-effects", "worst-pair", "nets-backfire"),
        *("bait-beats-spray", "spend-the-budget", "cheaper-bait"),
    ),
    "spraying": (
        *("kill-ninety-nine", "curve-by-hand", "best-known-dose"),
        *("allow-for-controls", "resistance-ratio", "spray-in-january"),
        *("spraying-window", "least-insecticide", "same-insecticide"),
        *("screens-instead", "does-timing-matter"),
    ),
    "biopesticide": (
        *("first-infectious-meal", "eggs-before-bites", "strongest-selection"),
        *("gentle-fungus", "too-late", "outlast-the-chemical"),
        *("evolution-proof", "place-the-isolate", "one-cycle-sooner"),
    ),
    "mesocosm": (
        *("behind-the-catch", "a-poorer-collector", "no-good-or-bad-weeks"),
        *("perfect-nets", "cut-the-eggs", "lethal-louvres"),
        *("chance-of-elimination", "recover-ivermectin", "what-the-data-cannot-tell"),
        "a-cheaper-experiment",
    ),
}
