"""Spark Tuner's relay: a Jupyter Server extension that reads clusters for the panel."""

from importlib.metadata import PackageNotFoundError, version
from threading import Thread

from jupyter_server.serverapp import ServerApp

from .config import SparkTuner
from .handlers import routes
from .registry import Registry
from .transport import warm_up

__all__ = ["SparkTuner", "__version__"]

try:
    __version__ = version("jupyterlab-spark-tuner")
except PackageNotFoundError:
    # Imported from a checkout that was never installed.
    __version__ = "0+unknown"


def _jupyter_labextension_paths() -> list[dict[str, str]]:
    return [{"src": "labextension", "dest": "jupyterlab-spark-tuner"}]


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": "jupyterlab_spark_tuner"}]


def _load_jupyter_server_extension(server_app: ServerApp) -> None:
    registry = Registry(SparkTuner(parent=server_app))
    server_app.web_app.add_handlers(".*$", routes(server_app.base_url, registry))
    Thread(target=warm_up, daemon=True).start()
