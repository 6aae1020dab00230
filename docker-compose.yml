# Put POSTGRES_PASSWORD (letters and digits) into a file named .env, then: docker compose up --build
# The web service's log shows the admin's first password. docs/deployment.md has the rest.

x-ekijoka: &ekijoka
  build: .
  restart: unless-stopped
  init: true
  environment:
    DATABASE_URL: postgresql://ekijoka:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}@postgis/ekijoka
    REDIS_URL: redis://redis:6379/0
    EKIJOKA_HOSTS:
    EKIJOKA_HTTPS:
    EKIJOKA_PROXIES:
    EKIJOKA_REQUESTS_A_MINUTE:
    EKIJOKA_ADDRESS_SEARCH_URL:
    EKIJOKA_AMPLIFICATION_EXPONENT:
    EKIJOKA_BASE_MAP_URL:
    EKIJOKA_BASE_MAP_CREDIT:
    EKIJOKA_BASE_MAP_CHOICES:
    EKIJOKA_ELEVATION_TILE_URL:
    EKIJOKA_ASSUMED_WATER_M:
    EKIJOKA_RANGE_M:

x-after-migrations: &after-migrations
  depends_on:
    web: { condition: service_healthy }

services:
  web:
    <<: *ekijoka
    command: web --host 0.0.0.0 --demo
    ports: ["${EKIJOKA_LISTEN:-127.0.0.1:8000}:8000"]
    volumes: ["secrets:/data"]
    depends_on:
      postgis: { condition: service_healthy }
      redis: { condition: service_started }
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      start_period: 120s

  worker:
    <<: [*ekijoka, *after-migrations]
    command: worker

  scheduler:
    <<: [*ekijoka, *after-migrations]
    command: scheduler

  postgis:
    image: postgis/postgis:15-3.5
    restart: unless-stopped
    command: postgres -c jit=off
    shm_size: 256mb
    environment:
      POSTGRES_USER: ekijoka
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP: while the image sets the database up, it listens on its socket alone.
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "ekijoka"]
      interval: 5s
      start_period: 60s

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: ["redis-server", "--save", ""]

volumes:
  database:
  secrets:
