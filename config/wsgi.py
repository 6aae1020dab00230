"""The WSGI application that gunicorn serves."""

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

application = get_wsgi_application()
get_resolver().check()  # loads every view now, and not during the first visitor's request
