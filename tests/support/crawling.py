"""Following every link, as a visitor could."""

from urllib.parse import urldefrag, urljoin, urlsplit

import lxml.html


def crawl(client, *addresses):
    """By address, each reply. Of a page's variants by query, only the first few and its files are followed."""
    replies, waiting, variants = {}, list(addresses), {}
    while waiting:
        address = waiting.pop(0)
        path, query = urlsplit(address)[2:4]
        if address in replies or ("format=" not in query and variants.get(path, 0) >= 3):
            continue
        variants[path] = variants.get(path, 0) + 1
        reply = replies[address] = client.get(address)
        assert reply.status_code in (200, 302), (address, reply.status_code)
        if reply.status_code == 200 and reply["Content-Type"].startswith("text/html"):
            links = lxml.html.fromstring(reply.text).xpath("//a/@href | //script/@src")
            found = (urldefrag(urljoin(address, each)).url for each in links if "lang=" not in each)
            waiting += [each for each in found if each.startswith("/") and not each.startswith("/static/")]
    return replies
