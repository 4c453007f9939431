# Required: kafka.brokers, and either store.claim or store.s3.url. Every Secret and claim named here must exist already.

kafka:
  # Bootstrap servers, as host:port,host:port. KEDA calls them from its own namespace, so give full names.
  brokers: ""
  # The start of every topic's and consumer group's name. Two releases on one Kafka need two prefixes.
  topicPrefix: wavemend
  # Partitions of a new topic. No more replicas of Ingest than this get any work.
  partitions: 12
  # Any librdkafka settings, such as `group.protocol: consumer`. They end up in a ConfigMap, so put no secret here.
  properties: {}
  tls:
    enabled: false
    # A Secret whose ca.crt signed the brokers: with Strimzi, <cluster>-cluster-ca-cert. Empty trusts the image's own authorities.
    caSecret: ""
    # A Secret with user.crt and user.key, to log in by certificate.
    clientSecret: ""
  sasl:
    # PLAIN, SCRAM-SHA-256 or SCRAM-SHA-512. Empty turns SASL off.
    mechanism: ""
    username: ""
    # A Secret with the key `password`.
    passwordSecret: ""

store:
  # A ReadWriteMany PersistentVolumeClaim, on a file system with hard links; any other is refused.
  claim: ""
  s3:
    # s3://bucket/prefix. The server must support conditional writes.
    url: ""
    # http(s)://host:port, if the server is not Amazon's.
    endpoint: ""
    region: us-east-1
    # A Secret with the keys `access-key` and `secret-key`. Empty uses the service account's role.
    keySecret: ""

# What all workers share. `ingest`, `trainer` and `evaluator` may each override any of it: maps are merged and lists replaced.
workers:
  image:
    repository: wavemend
    # Empty takes the chart's appVersion.
    tag: ""
    pullPolicy: IfNotPresent
  # The catalogue of outside models, as in a settings file. Give absolute paths. Every worker must be able to start every model.
  models: {}
  # Any other settings, by their names in a settings file.
  settings: {}
  # Where /metrics, /healthz and /readyz are served.
  address: 0.0.0.0
  port: 9464
  # How long a worker may go on storing its accurate calls after SIGTERM. It exits as soon as they are stored.
  stopGraceSeconds: 20
  # There is no CPU limit, so a worker uses idle cores. A job that would not fit three quarters of the memory limit is refused.
  resources:
    requests: {cpu: "2", memory: 4Gi}
    limits: {memory: 4Gi}
  # The size of /tmp, which is also the home folder and, apart from the store, the only place that can be written.
  scratchSize: 2Gi
  env: []
  volumes: []
  volumeMounts: []
  podAnnotations: {}
  podLabels: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ""
  # Where NVIDIA's container runtime is not the node's default, as on k3s, a Trainer with a GPU needs `nvidia` here.
  runtimeClassName: ""

ingest:
  # At least one must run: Ingest also revives idle jobs and ends overdue ones.
  replicas: 1
  resources:
    requests: {cpu: 250m}
  # Scaling on consumer lag. It needs KEDA, and replaces `replicas`. Lag counts segments and candidates here.
  autoscaling: {enabled: false, minReplicas: 1, maxReplicas: 4, lagPerReplica: 100}

trainer:
  replicas: 2
  # Claims one NVIDIA GPU for each replica and sets the device to cuda. Set trainer.image to the CUDA image as well.
  gpu: false
  autoscaling:
    enabled: false
    minReplicas: 0
    maxReplicas: 12
    # Waiting and running steps and calls for each replica. Give the accurate model's `processes`.
    lagPerReplica: 1
    # Replaces stopGraceSeconds, so that a busy pod that is scaled in finishes its calls. Give at least the longest call's time.
    drainSeconds: 10800
    # Has Kubernetes stop idle pods before busy ones. The pods, and so their models, may then patch any pod of this namespace.
    stopIdleFirst: false

evaluator:
  replicas: 2
  autoscaling: {enabled: false, minReplicas: 0, maxReplicas: 12, lagPerReplica: 1, stopIdleFirst: false}

imagePullSecrets: []

serviceAccount:
  # For a cloud role that grants the bucket. The pods get no token for the Kubernetes API, unless stopIdleFirst is set.
  annotations: {}

# Meets the restricted Pod Security level. On OpenShift, set the three ids to null.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 1654
  runAsGroup: 1654
  # Most NFS volumes ignore this. Make the store's folder writable for user or group 1654 on the server.
  fsGroup: 1654
  # Otherwise every start would walk the whole store.
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: {type: RuntimeDefault}

networkPolicy:
  # Lets in only the metrics port. Lets out only DNS (53, and OpenShift's 5353) and the ports that kafka.brokers and store.s3 name.
  enabled: true
  # A policy sees a pod's port, not its Service's. List the targetPort of a broker's or the store's Service if it differs.
  # While this is empty, an S3 endpoint at NAME or NAME.NAMESPACE.svc on port 80 or 443 opens TCP to all of that namespace.
  podPorts: []
  # Who may reach the metrics port, as NetworkPolicy peers. Empty allows anyone. With autoscaling, include KEDA.
  scrapers: []
  # More NetworkPolicy egress rules: for brokers that advertise other ports, or models that call a service.
  extraEgress: []

# The first two need the Prometheus Operator.
monitoring:
  serviceMonitor: false
  alerts: false
  # A ConfigMap with the label that Grafana's sidecar looks for.
  dashboard: false
  # Added to all three, for the operator's selectors.
  labels: {}

strimzi:
  # The name of a Strimzi cluster, to declare the topics as KafkaTopics. They outlive the release.
  # They are v1, or v1beta2 before Strimzi 0.49: there `helm template` needs `--api-versions kafka.strimzi.io/v1beta2`.
  cluster: ""
  # Where its Topic Operator looks. Empty takes the release's namespace.
  namespace: ""
  replicas: 3
  # Thirty days. Work that is still unread by then is dropped.
  retentionMs: 2592000000

canary:
  # Sends a job of known answer through the workers, and checks its result.
  enabled: false
  schedule: "17 * * * *"
  # It queues like any other job, so allow for the longest step of those.
  timeoutSeconds: 900
  resources:
    requests: {cpu: 100m, memory: 256Mi}
    limits: {memory: 512Mi}
