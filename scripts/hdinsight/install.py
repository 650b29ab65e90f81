# Python 2.7 and 3 both take this code, and it needs only their standard library.
import base64
import collections
import io
import json
import os
import shutil
import sys
import zlib

NAME = "spark-tuner"
MODULE = NAME + "/main"


class InstallError(Exception):
    pass


def user_folders():
    """Jupyter's data folder and configuration folder for this user."""
    get, home = os.environ.get, os.path.expanduser("~")
    shared = get("XDG_DATA_HOME") or os.path.join(home, ".local", "share")
    data = {
        "darwin": os.path.join(home, "Library", "Jupyter"),
        "win32": os.path.join(get("APPDATA", home), "jupyter"),
    }.get(sys.platform, os.path.join(shared, "jupyter"))
    config = os.path.join(home, ".jupyter")
    return get("JUPYTER_DATA_DIR") or data, get("JUPYTER_CONFIG_DIR") or config


def read_settings(path):
    """The settings of every extension, which must outlast the change."""
    text = ""
    try:
        if os.path.exists(path):
            with io.open(path, encoding="utf-8-sig") as file:
                text = file.read().strip()
        settings = json.loads(text or "{}", object_pairs_hook=collections.OrderedDict)
        if not isinstance(settings, dict):
            raise ValueError("it holds no JSON object")
        if not isinstance(settings.setdefault("load_extensions", {}), dict):
            raise ValueError("load_extensions is no JSON object")
    except ValueError as error:
        raise InstallError("Nothing was changed. Mend %s first: %s" % (path, error))
    return settings


def write(path, text):
    """Replace a file in one step, so that a full disk cannot leave half of it."""
    path = os.path.realpath(path)
    if not os.path.isdir(os.path.dirname(path)):
        os.makedirs(os.path.dirname(path))
    with open(path + ".new", "wb") as file:
        file.write(text.encode("utf-8"))
    if os.path.exists(path):
        shutil.copymode(path, path + ".new")
    getattr(os, "replace", os.rename)(path + ".new", path)


def set_up(remove, data_folder, config_folder, packed):
    """Install and enable the packed files, or remove them. Gives their folder."""
    folder = os.path.join(data_folder, "nbextensions", NAME)
    path = os.path.join(config_folder, "nbconfig", "notebook.json")
    settings = read_settings(path)
    if remove:
        settings["load_extensions"].pop(MODULE, None)
    else:
        try:
            files = json.loads(zlib.decompress(base64.b64decode(packed)).decode("utf-8"))
        except (TypeError, ValueError, zlib.error):
            raise InstallError("Nothing was changed. This copy is damaged: upload it again.")
        for name, text in files.items():
            write(os.path.join(folder, str(name)), text)
        settings["load_extensions"][MODULE] = True
    write(path, json.dumps(settings, indent=2, separators=(",", ": ")) + "\n")
    if remove and os.path.isdir(folder):
        shutil.rmtree(folder)
    return folder
