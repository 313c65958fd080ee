size: terms of the response-time pmf
method: products of power series, with baby and giant steps for the batch
time_exponent: 2
memory_exponent: 1.5
usual: &usual
  scheme: stop-and-wait
  batch_probability: 0.158
  batch_size: {kind: zeta, alpha: 1.2}
  error_probability: 0.1
  round_trip: 0.5
  setup: {kind: geometric, mean: 1}
  pmf_terms: 2000
large: {<<: *usual, pmf_terms: 20000}
