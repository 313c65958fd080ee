size: capacity
method: sums over one-step passages
time_exponent: 1
memory_exponent: 1
usual: &usual
  arrival_rate: 1.0001
  service_rate: 1
  initial_customers: 50
  times: [1, 10, 100]
  capacity: 5000
large: {<<: *usual, capacity: 50000}
