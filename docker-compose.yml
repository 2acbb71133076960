# Purna in production, behind your own TLS proxy. docs/deployment.md says what to put in .env.
#
#     docker compose up --detach --scale worker=3

x-purna: &purna
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    SECRET_KEY: ${SECRET_KEY:?Set SECRET_KEY in .env}
    PURNA_URL: ${PURNA_URL:?Set PURNA_URL in .env}
    DATABASE_URL: postgres://purna:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres:5432/purna
    REDIS_URL: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}@redis:6379/0
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  migrate:
    <<: *purna
    command: [purna, migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *purna
    command: [gunicorn, purna.wsgi, "--bind=0.0.0.0:8000", --workers=2, --threads=8]
    ports: ["127.0.0.1:${PURNA_PORT:-8000}:8000"]
    volumes: ["backups:/home/purna/backups"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://localhost:8000/healthz')"]
      interval: 15s
      timeout: 10s
      start_period: 30s

  worker:
    <<: *purna
    command: [purna, worker, --processes=2, --name=worker]
    stop_grace_period: 1m
    healthcheck:
      test: [CMD-SHELL, "celery --broker=$$REDIS_URL inspect ping --timeout=5 --destination=worker@$$(hostname)"]
      interval: 60s
      timeout: 30s
      start_period: 30s

  postgres:
    image: postgres:17
    restart: unless-stopped
    shm_size: 1gb
    environment:
      POSTGRES_USER: purna
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=localhost, --port=5432, --username=purna]
      interval: 5s
      retries: 12

  # Redis only wakes workers and counts requests, so it keeps nothing on disk.
  redis:
    image: redis:7.2
    restart: unless-stopped
    command: [redis-server, --port, "6379", --save, "", --requirepass, "${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    healthcheck:
      test: [CMD, redis-cli, -e, -p, "6379", ping]
      interval: 5s
      retries: 12

volumes:
  backups:
  postgres:
