"""Moves the pictures of borings out of the exported pages, since the pages of many towns show the same boring."""

import hashlib

from lxml import etree, html

_NAME_LENGTH = 16


def extract_pictures(page: html.HtmlElement) -> dict[str, bytes]:
    """Replace each picture of a boring by a link to a file, in place, and return the content of those files by path."""
    files = {}
    for picture in page.xpath("//details[@class='ground']/svg"):
        picture.set("viewBox", picture.attrib.pop("viewbox"))  # The HTML parser has lowered its case.
        picture.set("xmlns", "http://www.w3.org/2000/svg")
        picture.set("font-family", "sans-serif")
        content = etree.tostring(picture, encoding="utf-8", with_tail=False)
        path = f"pictures/{hashlib.sha256(content).hexdigest()[:_NAME_LENGTH]}.svg"
        files[path] = content

        image = html.Element("img", {"class": "picture", "src": path, "alt": picture.get("aria-label")})
        picture.getparent().replace(picture, image)
    return files
