"""Answer each request in its own language: the server's pages, a notebook's prose, and the kernel behind it."""

import logging
from typing import Any

from nbconvert.preprocessors import Preprocessor
from tornado.httputil import HTTPHeaders, HTTPServerRequest
from tornado.web import Application, OutputTransform

from ..core.catalogues import ENGLISH, choose_language
from ..core.language import PAGE_HEADER, current_language, say, say_count, speak
from ..widgets.assets import asset, script, script_language


class _RequestLanguage(OutputTransform):
    """Tornado makes one of these just before each handler starts, so it reaches Voila's handlers as well as ours."""

    def __init__(self, request: HTTPServerRequest) -> None:
        asked = request.query_arguments.get("lang", [b""])[-1].decode(errors="replace")
        try:
            language = choose_language(asked, request.headers.get("Accept-Language", ""))
        except ValueError as error:  # a damaged catalogue
            logging.getLogger(__name__).error("%s", error)
            language = ENGLISH
        speak(language)
        request.headers[PAGE_HEADER] = language.tag

    def transform_first_chunk(
        self, status_code: int, headers: HTTPHeaders, chunk: bytes, finishing: bool
    ) -> tuple[int, HTTPHeaders, bytes]:
        if headers.get("Content-Type", "").startswith("text/html"):
            headers["Vary"] = ", ".join([*headers.get_list("Vary"), "Accept-Language"])
        return status_code, headers, chunk


def follow_requests(application: Application) -> None:
    """Make a server speak the language of each request, and let its templates use `say` and the widgets' files."""
    application.add_transform(_RequestLanguage)
    offered: dict[str, Any] = {"say": say, "say_count": say_count, "current_language": current_language}
    offered |= {"asset": asset, "script": script, "script_language": script_language}
    application.settings["jinja_template_vars"] = application.settings.get("jinja_template_vars", {}) | offered


class TranslateProse(Preprocessor):
    """Translate the Markdown cells that the catalogue knows. A teacher's own or reworded cell stays as written."""

    def preprocess(self, nb: Any, resources: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
        for cell in nb.cells:
            english = cell.source.strip()
            if cell.cell_type == "markdown" and say(english) != english:
                cell.source = say(english)
        resources.update(language_code=current_language().tag, say=say)
        return nb, resources


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    """Let Binder and JupyterHub load this module, since there Voila runs inside a Jupyter server."""
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    follow_requests(server.web_app)
