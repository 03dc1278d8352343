"""Serve a folder of lessons with Voila."""

import dataclasses
import logging
import os
import socket
import sys
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from traitlets.config import Config
from voila.app import Voila

from ..course.catalog import TOPICS

DEFAULT_PORT = 8866
HOST = "127.0.0.1"
_JUPYTER_DATA = Path(__file__).parent / "jupyter"


class _OwnPython(KernelSpecManager):
    """Offer only the Python that runs the server, whatever other kernels the machine has registered."""

    def _kernel_dirs_default(self) -> list[str]:
        return []

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        spec = super().get_kernel_spec(kernel_name)
        spec.argv = [*spec.argv, "--log-level=ERROR"]  # or each kernel warns that its loopback link is unencrypted
        return spec


class _Lab(Voila):
    def init_settings(self) -> dict[str, Any]:
        # Voila applies its tornado_settings too late for compression. Tornado warns of a longer ping timeout.
        return {**super().init_settings(), "compress_response": True, "ws_ping_timeout": 30_000}

    def listen(self) -> None:
        print(f"The lessons are at http://{HOST}:{self.port}/ (press Ctrl+C to stop)", flush=True)
        super().listen()


def add_topics(page_config: dict[str, Any], **_context: Any) -> dict[str, Any]:
    """Give the landing page the list of lessons. This is Voila's ``page_config_hook``."""
    topics = [dataclasses.asdict(topic) | {"file": f"{topic.name}.ipynb"} for topic in TOPICS.values()]
    page_config["mosquitoLabTopics"] = topics
    return page_config


def serve(folder: Path, port: int | None = None, open_browser: bool = True) -> None:
    """Serve the notebooks in a folder on this machine only, until interrupted.

    With no ``port``, the first free one from 8866 is taken.
    """
    if not any(folder.glob("*.ipynb")):
        raise ValueError(f"There are no lessons in {folder}. Make copies there with: mosquito-lab lessons DIR")
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, [str(_JUPYTER_DATA), os.environ.get("JUPYTER_PATH")]))
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # every learner has a kernel, and they share the cores
    config = Config()
    config.Voila.update(
        root_dir=str(folder.resolve()),
        ip=HOST,
        port=_free_port(port),
        port_retries=0,
        open_browser=open_browser,
        log_level=logging.ERROR,
        config_file_paths=[],  # Voila would run a voila.py that it found in the working folder
    )
    config.VoilaConfiguration.update(
        template="mosquito-lab",
        allow_template_override="NO",
        allow_theme_override="NO",
        extension_allowlist=[
            "anywidget",
            "@jupyter-widgets/jupyterlab-manager",
            "@voila-dashboards/widgets-manager8",
        ],
        kernel_spec_manager_class=_OwnPython,
        page_config_hook=add_topics,
    )
    # A page that is fetched but never opened starts a kernel too, and only culling frees it.
    config.MappingKernelManager.update(cull_idle_timeout=600, cull_interval=60)
    lab = _Lab(config=config)
    lab.initialize([])
    lab.start()


def _free_port(wanted: int | None) -> int:
    for port in [wanted] if wanted else range(DEFAULT_PORT, DEFAULT_PORT + 50):
        with socket.socket() as probe:
            if sys.platform != "win32":  # on Windows this option would let two servers share a port
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                probe.bind((HOST, port))
            except OSError:
                continue
            return port
    raise ValueError(f"Port {wanted or DEFAULT_PORT} is in use or not allowed. Choose another with --port.")
