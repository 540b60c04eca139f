"""Starting and watching a job under scoop."""
