"""The API of editions, of the risk at a position, and of the house calculator.

The docstrings of serializers, views and actions are published in the OpenAPI schema. Notes for developers are comments.
"""
