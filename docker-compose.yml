# Detent on one machine, with its dashboards.
#
#   export DETENT_TOKEN=$(openssl rand -hex 16)
#   docker compose up --build
#
# Web page and API: http://127.0.0.1:8080 and :8082. Grafana: :3000. Prometheus: :9090. Kafka: :9092.

x-image: &image
  build: {context: ., dockerfile: deploy/Dockerfile}
  read_only: true
  # Docker's default is noexec, and Kafka's compressors load their native code from here.
  tmpfs: ["/tmp:exec,mode=1777"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

# No default: whoever knows the token can run code in the executor.
x-token: &token "${DETENT_TOKEN:?set DETENT_TOKEN to a long random string}"

x-environment: &environment
  DETENT_BOOTSTRAP_SERVERS: kafka:19092
  DETENT_HOST: 0.0.0.0
  DETENT_PORT: "8080"
  DETENT_TOKEN: *token

x-service: &service
  <<: *image
  restart: unless-stopped
  # Half is heap; the rest is for RocksDB, the JVM itself and process tasks.
  mem_limit: 1g
  # A service takes up to 25 s to hand its partitions over.
  stop_grace_period: 30s
  depends_on:
    kafka: {condition: service_healthy}
  healthcheck:
    # With bash alone, since the image promises no HTTP client.
    test:
      - CMD
      - bash
      - -c
      - exec 3<>/dev/tcp/127.0.0.1/$$DETENT_PORT && printf 'GET /readyz HTTP/1.0\r\nHost:localhost\r\n\r\n' >&3 && grep -q '^HTTP/1.. 200' <&3
    interval: 5s
    timeout: 3s
    retries: 6
    start_period: 2m

services:
  kafka:
    # Not 4.3 or 4.4: after a crash, a lone broker of those can leave a transaction open for ever.
    image: apache/kafka:4.2.1
    restart: unless-stopped
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://0.0.0.0:9092,INTERNAL://kafka:19092,CONTROLLER://kafka:19093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INTERNAL://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:19093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # There is one broker, and Kafka's own topics ask for three.
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      # Fifty partitions of each would only slow the first start.
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "1"
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: "1"
    healthcheck:
      # Kafka's own tools would start a JVM for each check. The services wait out the rest of its start.
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/kafka/19092"]
      interval: 2s
      retries: 60

  scheduler-1:
    <<: *service
    command: [scheduler]
    environment:
      <<: *environment
      DETENT_ADVERTISED_URL: http://scheduler-1:8080
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["scheduler-1:/var/lib/detent"]

  scheduler-2:
    <<: *service
    command: [scheduler]
    environment:
      <<: *environment
      DETENT_ADVERTISED_URL: http://scheduler-2:8080
    ports: ["127.0.0.1:8082:8080"]
    volumes: ["scheduler-2:/var/lib/detent"]

  executor:
    <<: *service
    # There is no cluster here, so tasks are processes in this container.
    command: [executor, --allow-processes]
    # Reaps what those processes leave behind.
    init: true
    environment:
      <<: *environment
      DETENT_PORT: "8081"
      DETENT_ADVERTISED_URL: http://executor:8081
    volumes: ["executor:/var/lib/detent"]

  example:
    <<: *image
    command: [apply, -f, /opt/detent/examples/hello.yaml, -f, /opt/detent/examples/retries.yaml]
    restart: on-failure
    environment:
      DETENT_SERVER: http://scheduler-1:8080
      DETENT_TOKEN: *token
    depends_on:
      scheduler-1: {condition: service_healthy}

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./deploy/prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    environment:
      # Anyone who reaches it may look, and there is no account with a well-known password.
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/overview.json
    volumes:
      - ./deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro

volumes:
  kafka:
  scheduler-1:
  scheduler-2:
  executor:
  prometheus:
