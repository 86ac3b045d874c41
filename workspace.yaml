load_from:
  - python_module:
      module_name: outputfloor.definitions
      location_name: outputfloor
