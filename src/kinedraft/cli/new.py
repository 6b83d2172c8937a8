"""`kinedraft new`."""

import click

from kinedraft.cli import console


@click.command()
@click.argument("template", required=False)
def new(template: str | None) -> None:
    """Print a problem file to start from, or list the templates."""
    import tomllib

    from kinedraft.problem.library import template_names, template_text

    if template is not None:
        console.say(template_text(template).rstrip())
        return
    console.say(
        console.table([(name, tomllib.loads(template_text(name))["title"]) for name in template_names()])
    )
    console.complain("\nTo start from one: kinedraft new crank-rocker > problem.toml")
