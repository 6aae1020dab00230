FROM python:3.11-slim-bookworm

# GeoDjango loads GDAL and GEOS from the system.
RUN apt-get update \
    && apt-get install -y --no-install-recommends libgdal32 \
    && rm -rf /var/lib/apt/lists/*

COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source \
    && rm -rf /source \
    && useradd --system --create-home ekijoka \
    && install -d -o ekijoka -m 700 /data

USER ekijoka
ENV EKIJOKA_DATA=/data PYTHONUNBUFFERED=1
EXPOSE 8000
ENTRYPOINT ["ekijoka"]
CMD ["web", "--host", "0.0.0.0"]
