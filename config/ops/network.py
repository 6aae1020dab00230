"""The address and port on which the web server listens."""

import os
import socket
import time

from config.ops.errors import StartError

DEFAULT_PORT = 8000
_ATTEMPTS = 25


def _is_ipv6(host: str) -> bool:
    return ":" in host


def host_and_port(host: str, port: int) -> str:
    """Return the two as a URL writes them.

    >>> host_and_port("127.0.0.1", 8000), host_and_port("::1", 8000)
    ('127.0.0.1:8000', '[::1]:8000')
    """
    if _is_ipv6(host):
        return f"[{host}]:{port}"
    return f"{host}:{port}"


def local_address(host: str) -> str:
    """Return the address by which this machine reaches a server that listens on `host`."""
    return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)


def free_port(host: str, wanted: int | None) -> int:
    """Return the wanted port once it is free, or else the first free one from the default."""
    if wanted:
        # A server that was killed a moment ago may hold its port a little longer.
        candidates = [wanted] * _ATTEMPTS
    else:
        candidates = list(range(DEFAULT_PORT, DEFAULT_PORT + _ATTEMPTS))
    family = socket.AF_INET6 if _is_ipv6(host) else socket.AF_INET

    cause = ""
    for port in candidates:
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            cause = _describe(error)
            time.sleep(0.2)
        else:
            return port
    raise StartError(f"Cannot listen on {host} port {wanted or DEFAULT_PORT}: {cause}. Choose another --port.")


def _describe(error: OSError) -> str:
    if error.errno and error.errno > 0:
        return os.strerror(error.errno)
    return str(error)  # a name that cannot be looked up has a negative number


def allow_host(host: str) -> None:
    """Add the listening address to EKIJOKA_HOSTS, so that Django answers requests for it."""
    hosts = [local_address(host)]
    if os.environ.get("EKIJOKA_HOSTS"):
        hosts.insert(0, os.environ["EKIJOKA_HOSTS"])
    os.environ["EKIJOKA_HOSTS"] = ",".join(hosts)


def accepts_connections(host: str, port: int) -> bool:
    """Return whether a server is listening there."""
    try:
        socket.create_connection((local_address(host), port), timeout=1).close()
    except OSError:
        return False
    return True
