"""The chapters, each with a template of its name in templates/report/chapters. `contents` orders them."""
