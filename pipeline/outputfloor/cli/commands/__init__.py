"""One module a command. Each imports the packages that it needs only when it runs, so that --help is quick."""
