# The chart's values for the image beside this file. All three workers get it, because each starts the model.
workers:
  image: {repository: wavemend-ringdown, tag: "1"}
  models:
    ringdown:
      command: [/opt/python/bin/python, /opt/models/ringdown.py]
      timeout_s: 600
      processes: 2
