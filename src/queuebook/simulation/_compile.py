"""How the simulators are compiled. All their arrays are made beforehand, in Python."""

from queuebook._kernel import kernel

event_loop = kernel(allocates=False)
inlined = kernel(inline=True, allocates=False)
