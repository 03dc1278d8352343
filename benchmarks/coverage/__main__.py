"""Run the coverage study. The table goes to the output, and each quantity's figures to the error stream."""

import argparse
import importlib
import sys

from mosquito_lab.analysis.kinds import KINDS

from .study import FIRST_SEED, FIRST_TRIAL_SEED, HEADER, report

folders = [kind.folder for kind in KINDS.values()]
parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("kinds", nargs="*", metavar="KIND", help=f"by default all of: {', '.join(folders)}")
parser.add_argument("--only", default="", metavar="WORDS", help="run the scenarios with these words in their name")
parser.add_argument("--trial", type=int, metavar="RUNS", help="this many runs, on seeds that the study does not use")
options = parser.parse_args()

print(HEADER)
missed = []
for folder in options.kinds or folders:
    for scenario in importlib.import_module(f".{folder}", __package__).SCENARIOS:
        if options.only in scenario.name:
            row, detail, met = report(scenario, FIRST_TRIAL_SEED if options.trial else FIRST_SEED, options.trial)
            print(row, flush=True)
            print(detail.round(3).to_string(), file=sys.stderr)
            missed += [] if met else [scenario.name]
sys.exit(f"Below the targets: {'; '.join(missed)}" if missed else 0)
