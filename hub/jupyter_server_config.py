"""Open each learner's server on the lessons."""

import os

from mosquito_lab.server.settings import configure

configure(get_config(), os.environ.get("MOSQUITO_LAB_LESSONS"))  # noqa: F821
