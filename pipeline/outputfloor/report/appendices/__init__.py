"""The appendices, each with a template of its name in templates/report/appendices. `contents` orders them."""
