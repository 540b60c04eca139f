"""`--backend scoop`: starting a job with scoop's launcher, and supervising it.

scoop's launcher drops the exit status of its script, and waits forever when a worker dies. So the command that the
user typed stays alive as a supervisor, and every process of the job opens a connection to it. Each side sees the
connection close if the other side dies, and misses its heartbeats if the network fails.

The search runs in scoop's first process, the origin. Its connection also carries the command's arguments, signals
and the exit status. With several hosts, it carries the output too.
"""
