"""Ma, Yue and Tian: pure decrement service with multiple adaptive vacations."""
