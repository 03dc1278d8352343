"""Run the module named by the first argument, without what a lesson's kernel never uses.

The launcher runs this file as a script, so that nothing is imported before it.
"""

import gc
import runpy
import sys

if __name__ == "__main__":
    sys.modules["debugpy"] = None  # type: ignore[assignment]  # ipykernel then goes without its debugger
    gc.set_threshold(20_000)  # importing makes many objects and little garbage
    runpy.run_module(sys.argv.pop(1), run_name="__main__", alter_sys=True)
