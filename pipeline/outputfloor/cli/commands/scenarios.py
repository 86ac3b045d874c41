import click


@click.command()
@click.argument("name", required=False, metavar="[NAME|FILE]")
@click.option("--changes", is_flag=True, help="Show only the values that the scenario itself sets.")
@click.option("--toml", "as_toml", is_flag=True, help="Print those values as a scenario file of your own, to edit.")
@click.option("--json", "as_json", is_flag=True, help="Print the whole scenario as a build stores it.")
def scenarios(name: str | None, changes: bool, as_toml: bool, as_json: bool) -> None:
    """List the shipped scenarios, or show one in full.

    Every value comes with its source. Given a file of your own, it checks the file and shows the result.

    \b
    Example:
      outputfloor scenarios eu-crr3 --changes
    """
    from outputfloor.scenarios import load_scenario
    from outputfloor.scenarios.display import as_own_file, described, listed
    from outputfloor.scenarios.storage import scenario_json

    if changes + as_toml + as_json > 1:
        raise click.UsageError("Choose one of --changes, --toml and --json.")
    if name is None:
        if changes or as_toml or as_json:
            raise click.UsageError("Name the scenario to show.")
        click.echo(listed())
        return
    scenario = load_scenario(name)
    if as_json:
        click.echo(scenario_json(scenario), nl=False)
    else:
        click.echo(as_own_file(scenario) if as_toml else described(scenario, changes))
