# Turns on every part of the chart.
kafka:
  brokers: kafka-a.kafka.svc:9093,kafka-b.kafka.svc:9093
  topicPrefix: lisa.wavemend
  properties: {message.max.bytes: 2000000}
  tls: {enabled: true, caSecret: main-cluster-ca-cert, clientSecret: wavemend-user}
  sasl: {mechanism: SCRAM-SHA-512, username: wavemend, passwordSecret: wavemend-login}
store:
  s3: {url: "s3://lisa/wavemend", endpoint: "http://seaweedfs.storage.svc:8333", keySecret: wavemend-s3}
workers:
  podLabels: {team: lisa}
  nodeSelector: {pool: science}
  env: [{name: OMP_NUM_THREADS, value: "1"}]
ingest:
  autoscaling: {enabled: true}
trainer:
  gpu: true
  runtimeClassName: nvidia
  image: {repository: wavemend-cuda}
  tolerations: [{key: nvidia.com/gpu, operator: Exists}]
  volumes: [{name: tables, persistentVolumeClaim: {claimName: tables}}]
  volumeMounts: [{name: tables, mountPath: /opt/tables, readOnly: true}]
  autoscaling: {enabled: true, stopIdleFirst: true}
imagePullSecrets: [{name: pull}]
serviceAccount:
  annotations: {role: wavemend}
networkPolicy:
  scrapers: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}}]
  podPorts: [9000]
  extraEgress: [{ports: [{port: 9094}]}]
monitoring: {serviceMonitor: true, alerts: true, dashboard: true, labels: {release: prometheus}}
strimzi: {cluster: main}
canary: {enabled: true}
