size: terms of the waiting-time pmf
method: first passages of the excess, by the hitting-time theorem
time_exponent: 3
memory_exponent: 2
usual: &usual
  arrival_probability: 0.08
  service: {kind: geometric, mean: 10}
  vacation: {kind: geometric, mean: 10}
  max_vacations: {kind: poisson, mean: 2}
  pmf_terms: 100
large: {<<: *usual, pmf_terms: 1000}
