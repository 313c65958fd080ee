"""Wang and Luh: bandwidth allocation, QoS routing and the blocking of each class."""
