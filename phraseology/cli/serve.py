"""phraseology serve"""

import argparse
import contextlib
import functools
import os
import socket
import sys
import threading
import webbrowser
from typing import TYPE_CHECKING

from phraseology.cli import hearing, options
from phraseology.errors import PhraseologyError
from phraseology.traffic.register.register import register_of
from phraseology.traffic.register.register_file import MAX_REGISTER_BYTES

if TYPE_CHECKING:
    from phraseology.web.site import Site

PORT = 8112


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_units(parser)
    parser.add_argument("--port", type=int, default=PORT, metavar="N", help=f"default {PORT}")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    group = parser.add_argument_group("use from other machines and phones")
    group.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="the address to listen on: 0.0.0.0 is every one (default: this machine only)",
    )
    group.add_argument(
        "--allow-host", action="append", default=[], metavar="NAME", help="a name of this server"
    )
    group.add_argument("--certificate", metavar="FILE", help="serve HTTPS, which microphones need")
    group.add_argument("--key", metavar="FILE", help="the certificate's private key")
    group.add_argument(
        "--trust-network",
        action="store_true",
        help="let anyone who can connect use the transcript desk and see everybody's progress",
    )
    hearing.add_recogniser(parser)


def _units(args: argparse.Namespace) -> tuple[bytes, str] | None:
    if not args.units:
        return None
    if not (args.sector or args.column):
        return options.read_input(args.units, MAX_REGISTER_BYTES)
    file, name = options.register_file(args.units, args)
    register_of(file, name)  # refuses one with no units, naming the cause
    return file.as_csv(), name


def run(args: argparse.Namespace) -> int:
    from phraseology.cli.default_voice import fetch_if_missing
    from phraseology.listening.settings import Settings
    from phraseology.web import Options, Server, create_app
    from phraseology.web.guards import is_loopback

    if args.key and not args.certificate:
        raise PhraseologyError("--key needs its --certificate.")
    settings = Settings(
        recogniser=args.recogniser, model=args.model, head=args.head, lang=args.lang
    )
    own_name = socket.gethostname()
    is_shared = not is_loopback(args.host)
    own_names = (args.host, own_name, f"{own_name}.local") if is_shared else ()
    app = create_app(
        Options(
            units=_units(args),
            load_recogniser=functools.partial(settings.load_recogniser, options.warn),
            spoken=args.lang,
            hosts=(*args.allow_host, *own_names),
            trust_network=args.trust_network,
        )
    )
    site: Site = app.state.site
    if site.register and site.register.faults:
        options.warn(
            f"Faulty rows in the register: {len(site.register.faults)}. "
            f"The first is on {site.register.faults[0]} `phraseology units` lists them all."
        )
    server = Server(app, args.host, args.port, args.certificate, args.key)
    if args.json:
        options.print_json({"url": server.url})
    else:
        print(server.url, flush=True)
    if is_shared:
        urls = map(server.url_at, _addresses(args.host, own_name))
        options.warn(f"From other machines: {' or '.join(urls)}")
    if is_shared and not args.certificate:
        options.warn("Their microphones work only over HTTPS: see --certificate.")
    options.warn("Keep this window open while you use the app. Ctrl+C stops it.")
    threading.Thread(target=_warm_up, args=(site,), daemon=True).start()
    threading.Thread(target=fetch_if_missing, args=(args.lang,), daemon=True).start()
    if sys.stdout.isatty() and not args.no_browser:
        threading.Thread(target=_open_browser, args=(server.url,), daemon=True).start()
    with contextlib.suppress(KeyboardInterrupt):
        server.run()
    return 0


def _addresses(host: str, own_name: str) -> list[str]:
    if host not in ("0.0.0.0", "::"):
        return [host]
    try:
        found = socket.gethostbyname_ex(own_name)[2]
    except OSError:
        found = []
    return [*(address for address in found if not address.startswith("127.")), own_name]


def _warm_up(site: "Site") -> None:
    """So that the first spoken answer is graded as fast as the rest."""
    try:
        site.recogniser.warm_up(site.reference.register.grammar)
    except PhraseologyError as error:
        options.warn(f"{error} Everything but speech recognition works without it.")


def _open_browser(url: str) -> None:
    # With no screen, Python would start a text browser in this same window.
    has_screen = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    if has_screen or not sys.platform.startswith("linux"):
        webbrowser.open(url)
