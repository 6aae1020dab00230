"""Sending a page's form back as a browser would."""

import lxml.html


def submit(client, address, form_id, **changes):
    page = lxml.html.fromstring(client.get(address).text)
    values = dict(page.get_element_by_id(form_id).form_values())
    return client.post(address, values | {name.replace("__", "-"): value for name, value in changes.items()})
