size: both thresholds
method: renewal sums over the count, and the matrix G for the busy period
time_exponent: 2
memory_exponent: 1
usual: &usual
  arrivals:
    kind: bmap
    matrices: [[[-2, 0.5], [1, -3]], [[0.5, 0.5], [1, 0]], [[0.5, 0], [0, 1]]]
  service: {kind: erlang, phases: 2, mean: 0.41}
  setup: {kind: deterministic, value: 5}
  vacation: {kind: exponential, mean: 2}
  setup_threshold: 200
  production_threshold: 300
large:
  <<: *usual
  setup_threshold: 2000
  production_threshold: 3000
