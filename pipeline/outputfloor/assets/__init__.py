"""Dagster assets, checks, jobs and the sensor: thin wrappers over the steps of a build."""
