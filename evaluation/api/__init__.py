"""The REST API of boreholes, scenarios, soils and uploads.

The OpenAPI schema publishes the docstrings of serializers, view sets and actions, so they are written for the API's
users. Notes for developers are comments.
"""
