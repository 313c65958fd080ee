size: capacity of a router
method: uniformization with banded products, then GTH
time_exponent: 3
memory_exponent: 2
usual:
  data_packets: 34
  redundant_packets: 4
  frame_rate: 30
  routes: [{background_rate: 8000, service_rate: 10000, capacity: 100}]
large:
  data_packets: 34
  redundant_packets: 4
  frame_rate: 30
  routes: [{background_rate: 8000, service_rate: 10000, capacity: 1000}]
