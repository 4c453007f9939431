apiVersion: v2
name: wavemend
description: Three Kafka workers that correct gravitational-wave posteriors for the error of a fast waveform model.
type: application
version: 0.1.0
appVersion: 0.1.0
# Disruption budgets use unhealthyPodEvictionPolicy.
kubeVersion: ">=1.27.0-0"
keywords: [gravitational-waves, lisa, kafka]
