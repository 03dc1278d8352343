"""Open Binder's Jupyter server on the lessons."""

from mosquito_lab.server.settings import configure

configure(get_config())  # noqa: F821
