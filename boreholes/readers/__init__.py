"""One reader for each file format. They turn files into Logs, without Django."""
