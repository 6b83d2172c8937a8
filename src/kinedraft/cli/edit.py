"""`kinedraft edit`."""

import threading
from contextlib import suppress

import click

from kinedraft.cli import console


@click.command(epilog="PROBLEM is a file, a name for a new .toml file, or a template's name.")
@click.argument("source", metavar="[PROBLEM]", required=False)
@click.option(
    "--port", type=click.IntRange(0, 65535), metavar="N", help="0 takes any free one. Default: 8642."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def edit(source: str | None, port: int | None, no_browser: bool) -> None:
    """Type, sketch and play a problem in the browser, beside its sheets."""
    import webbrowser

    from kinedraft.editor.server import serve

    def announce(address: str) -> None:
        console.say(address)
        console.complain("The editor runs at this address until you press Ctrl-C.")
        if not no_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    with suppress(KeyboardInterrupt):
        serve(source, port, announce)
