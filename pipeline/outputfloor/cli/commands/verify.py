from pathlib import Path

import click


@click.command()
@click.argument("build", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--edition", metavar="EDITION", help="Where the edition is now, if it has moved since the build.")
def verify(build: Path, edition: str | None) -> None:
    """Check a build and its inputs against its manifest.

    Names each file that differs, and then exits with status 1.

    \b
    Example:
      outputfloor verify build/sample
    """
    from outputfloor.edition.loading import edition_folder
    from outputfloor.manifest import edition_of, input_differences, output_differences, read_manifest

    manifest = read_manifest(build)
    differences = output_differences(build, manifest)
    folder = edition_folder(edition) if edition else edition_of(build, manifest)
    checked = f"{len(manifest['outputs'])} outputs"
    if folder.is_dir():
        differences += input_differences(folder, manifest)
        checked += f" and {len(manifest['inputs'])} inputs"
    else:
        click.echo(f"The inputs were not checked: there is no edition at {folder}. Name it with --edition.", err=True)
    click.echo("\n".join(differences) or f"All {checked} match the manifest.")
    if differences:
        raise SystemExit(1)
