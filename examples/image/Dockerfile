# Adds Python and a model to Wavemend's image. From the root of the checkout:
#   docker build -t wavemend-ringdown:1 -f examples/image/Dockerfile .
ARG BASE=wavemend:0.1.0
FROM ${BASE}

USER root
RUN apt-get update && apt-get install -y --no-install-recommends python3-venv && rm -rf /var/lib/apt/lists/*
COPY python /tmp/package
# Add your model's own requirements here.
RUN python3 -m venv /opt/python && /opt/python/bin/pip install --no-cache-dir /tmp/package && rm -rf /tmp/package
COPY examples/ten-lines/model.py /opt/models/ringdown.py
USER 1654
