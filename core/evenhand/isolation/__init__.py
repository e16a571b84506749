"""Running plugin code in a child process, which can hang or die without harm to its parent."""
