# A first trial on one machine: Apache Kafka, the three workers and Prometheus. docs/operations.md has the commands.
name: wavemend

x-worker: &worker
  image: wavemend:0.1.0
  pull_policy: never
  depends_on:
    kafka: {condition: service_healthy}
  environment:
    WAVEMEND_BROKERS: kafka:19092
    WAVEMEND_STORE: /var/lib/wavemend
    WAVEMEND_LISTEN: 0.0.0.0:9464
  volumes: ["store:/var/lib/wavemend"]
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 30s

services:
  ingest:
    <<: *worker
    build: ../..
    command: [ingest]
  trainer:
    <<: *worker
    command: [trainer]
  evaluator:
    <<: *worker
    command: [evaluator]

  kafka:
    image: ${KAFKA_IMAGE:-apache/kafka:4.0.0}
    ports: ["127.0.0.1:9092:9092"]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      # Clients are told where to connect, so the workers and this machine each need a listener of their own.
      KAFKA_LISTENERS: WORKERS://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: WORKERS://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: WORKERS:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: WORKERS
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 10s
      timeout: 20s
      retries: 12

  prometheus:
    image: ${PROMETHEUS_IMAGE:-prom/prometheus:v3.5.0}
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ../../helm/wavemend/files/alerts.yaml:/etc/prometheus/rules/wavemend.yaml:ro

volumes:
  store:
  kafka:
