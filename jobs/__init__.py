"""Background jobs, kept as database rows and run by Celery workers.

A job goes through the stages that apps have registered for its kind (`plans`). Each stage is split into parts, which
workers run side by side (`runner`).
"""
