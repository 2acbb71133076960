FROM python:3.13-slim AS build
WORKDIR /source
RUN python -m venv /opt/purna
COPY requirements/runtime.txt .
RUN /opt/purna/bin/pip install --no-cache-dir --no-deps --requirement runtime.txt
COPY . .
RUN /opt/purna/bin/pip install --no-cache-dir --no-deps .

FROM python:3.13-slim
RUN useradd --create-home --uid 10001 purna
COPY --from=build /opt/purna /opt/purna
ENV PATH=/opt/purna/bin:$PATH PYTHONUNBUFFERED=1
USER purna
WORKDIR /home/purna
RUN mkdir backups
EXPOSE 8000
CMD ["gunicorn", "purna.wsgi", "--bind=0.0.0.0:8000", "--threads=8"]
