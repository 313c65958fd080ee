size: waiting places
method: subtraction-free elimination of the departure chain
time_exponent: 2
memory_exponent: 1
usual: &usual
  arrivals: {kind: mmpp, generator: [[-1, 1], [2, -2]], rates: [0.5, 3]}
  service: {kind: deterministic, value: 0.749}
  waiting_room: 1000
large: {<<: *usual, waiting_room: 10000}
