"""From what a user pastes to each service's base address.

src/cluster/addresses.ts follows the same rules; one list of cases tests both.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import urlsplit

from .errors import InputError

Addresses = dict[str, list[str]]

_HDINSIGHT = re.compile(r"\.azurehdinsight\.(net|cn|us)$")
_LIVY_PORTS = (8998, 8999)
_PLAIN_PORTS = (*_LIVY_PORTS, 8080, 8088, 18080, 18081)
_SERVICE_PATH = re.compile(
    r"/(livy\w*|api/v1|jupyter|yarnui|spark\d*history|ws/v1|views|ambari|resourcemanager|yarn)"
    r"(/.*)?$"
)
_KNOX_TOPOLOGY = re.compile(r"/gateway/[^/]+$|/cdp-proxy[\w-]*$")
_PAGE_PATH = {
    "ambari": re.compile(r"/(api/v1|views)(/.*)?$"),
    "yarn": re.compile(r"(/hn)?/(ws/v1|v1/cluster|cluster|ui2)(/.*)?$"),
    "livy": re.compile(r"/(ui|sessions|batches)(/.*)?$"),
    "history": re.compile(r"/(api/v1|history/app[^/]+|jobs|stages|executors)(/.*)?$"),
}
_URL = re.compile(r"https?://([\w.-]+|\[[\da-f:]+\])(:\d+)?([/?#]\S*)?", re.IGNORECASE | re.ASCII)

SERVICES = tuple(_PAGE_PATH)


class _Parts(NamedTuple):
    origin: str
    hostname: str
    port: int | None
    path: str


def resolve(given: Mapping[str, str]) -> Addresses:
    """Every service's address. A separate one beats what the gateway `url` suggests."""
    url = given.get("url", "").strip()
    gateway = _behind_gateway(url) if url else {}
    addresses = {}
    for service, page_path in _PAGE_PATH.items():
        own = [_parse(each) for each in given.get(service, "").split(",") if each.strip()]
        bases = [parts.origin + page_path.sub("", parts.path) for parts in own]
        addresses[service] = bases or gateway.get(service, [])
    return addresses


def of_livy(url: str) -> Addresses:
    """The addresses that sparkmagic's one Livy URL gives."""
    is_gateway = re.search(r"/livy\w*(/v1)?$", _parse(url).path)
    return resolve({"livy": url, "url": url if is_gateway else ""})


def name_of(addresses: Addresses) -> str:
    """A short name for the cluster at these addresses."""
    first = next(base for service in ("livy", *SERVICES) for base in addresses[service])
    parts = _parse(first)
    if _HDINSIGHT.search(parts.hostname):
        return parts.hostname.split(".")[0].removesuffix("-int")
    return parts.origin.split("://")[1]


def origin_of(url: str) -> str:
    return _parse(url).origin


def _behind_gateway(text: str) -> Addresses:
    is_cluster_name = re.fullmatch(r"[A-Za-z0-9-]+", text) and text != "localhost"
    origin, hostname, port, path = _parse(f"{text}.azurehdinsight.net" if is_cluster_name else text)
    if port in _LIVY_PORTS and not _SERVICE_PATH.search(path):
        return resolve({"livy": text})
    if _HDINSIGHT.search(hostname):
        root = origin.replace("-ssh.", ".")
    else:
        root = origin + _SERVICE_PATH.sub("", path)
    history = [f"{root}/sparkhistory"]
    if _KNOX_TOPOLOGY.search(root) or "/livy/v1" in path:
        livy = re.search(r"/livy\w*(/v1)?", path)
        return {
            "ambari": [f"{root}/ambari"],
            # `resourcemanager` has no /conf, and hides the nodes' ids.
            "yarn": [f"{root}/yarn", f"{root}/resourcemanager"],
            "livy": [root + (livy[0] if livy else "/livy/v1")],
            "history": [f"{root}/spark3history", *history],
        }
    yarn = [root, f"{root}/yarnui"]
    return {"ambari": [root], "yarn": yarn, "livy": [f"{root}/livy"], "history": history}


def _parse(text: str) -> _Parts:
    full = text.strip()
    if "://" not in full:
        port_match = re.match(r"[^/]*:(\d+)(/|$)", full)
        is_plain = port_match and int(port_match[1]) in _PLAIN_PORTS
        full = ("http://" if is_plain else "https://") + full
    if re.match(r"[^/]*//[^/?#]*@", full):
        raise InputError("Give the user name and password apart from the address.")
    invalid = InputError(
        "That is not a cluster name or an address such as https://NAME.azurehdinsight.net."
    )
    if not _URL.fullmatch(full):
        raise invalid
    try:
        url = urlsplit(full)
        port = None if url.port == {"http": 80, "https": 443}[url.scheme] else url.port
    except ValueError:
        raise invalid from None
    hostname = url.hostname or ""
    host = f"[{hostname}]" if ":" in hostname else hostname
    origin = f"{url.scheme}://{host}" + (f":{port}" if port is not None else "")
    return _Parts(origin, hostname, port, re.sub("/+", "/", url.path).removesuffix("/"))
