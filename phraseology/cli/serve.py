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
from phraseology.messages import msg
from phraseology.traffic.register.register import register_of
from phraseology.traffic.register.register_file import MAX_REGISTER_BYTES

if TYPE_CHECKING:
    from phraseology.web.site import Site

PORT = 8112


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_units(parser)
    parser.add_argument(
        "--port", type=int, default=PORT, metavar="N", help=msg("default {port}", port=PORT)
    )
    parser.add_argument("--no-browser", action="store_true", help=msg("do not open a browser"))
    group = parser.add_argument_group(msg("use from other machines and phones"))
    group.add_argument(
        "--host",
        metavar="ADDRESS",
        help=msg("the address to listen on: 0.0.0.0 is every one (default: this machine only)"),
    )
    group.add_argument(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help=msg("a name of this server"),
    )
    group.add_argument(
        "--certificate", metavar="FILE", help=msg("serve HTTPS, which microphones need")
    )
    group.add_argument("--key", metavar="FILE", help=msg("the certificate's private key"))
    group.add_argument(
        "--trust-network",
        action="store_true",
        help=msg("let anyone who can connect use the transcript desk and see everybody's progress"),
    )
    group = parser.add_argument_group(msg("a class that joins by phone"))
    group.add_argument(
        "--classroom", action="store_true", help=msg("open a class and show its QR code")
    )
    group.add_argument(
        "--class-host",
        metavar="ADDRESS",
        help=msg("where the class listens (default: --host, or every address)"),
    )
    group.add_argument(
        "--class-port", type=int, metavar="N", help=msg("the class's port (default 8113)")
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
    from phraseology.web.classroom.addresses import addresses_for
    from phraseology.web.classroom.entrance import Listening
    from phraseology.web.guards import is_loopback

    if args.key and not args.certificate:
        raise PhraseologyError(msg("--key needs its --certificate."))
    settings = Settings(
        recogniser=args.recogniser, model=args.model, head=args.head, lang=args.lang, fast=args.fast
    )
    own_name = socket.gethostname()
    host = args.host or "127.0.0.1"
    is_shared = not is_loopback(host)
    own_names = (host, own_name, f"{own_name}.local") if is_shared else ()
    class_host = args.class_host or args.host or "0.0.0.0"
    app = create_app(
        Options(
            units=_units(args),
            load_recogniser=functools.partial(settings.load_recogniser, options.warn),
            spoken=args.lang,
            hosts=(*args.allow_host, *own_names, *filter(None, [args.class_host])),
            trust_network=args.trust_network,
            class_at=Listening(class_host, args.class_port, args.certificate, args.key),
        )
    )
    site: Site = app.state.site
    if site.register and site.register.faults:
        options.warn(
            msg(
                "Faulty rows in the register: {count}. The first is on {faults} `phraseology "
                "units` lists them all.",
                count=len(site.register.faults),
                faults=site.register.faults[0],
            )
        )
    server = Server(app, host, args.port, args.certificate, args.key)
    site.entrance.resume(app)
    if args.classroom:
        site.entrance.open(app)
    _announce(server.url, site, args.json)
    if is_shared:
        urls = map(server.url_at, addresses_for(host))
        options.warn(msg("From other machines: {urls}", urls=" or ".join(urls)))
    if is_shared and not args.certificate:
        options.warn(
            msg("Their microphones work only over HTTPS: see --classroom or --certificate.")
        )
    options.warn(msg("Keep this window open while you use the app. Ctrl+C stops it."))
    threading.Thread(target=_warm_up, args=(site,), daemon=True).start()
    threading.Thread(target=fetch_if_missing, args=(args.lang,), daemon=True).start()
    page = f"{server.url}#/class" if args.classroom else server.url
    if sys.stdout.isatty() and not args.no_browser:
        threading.Thread(target=_open_browser, args=(page,), daemon=True).start()
    try:
        with contextlib.suppress(KeyboardInterrupt):
            server.run()
    finally:
        site.entrance.shut()
    return 0


def _announce(url: str, site: "Site", as_json: bool) -> None:
    import segno

    from phraseology.web.routes.teaching import joining_url

    current, shown = site.classroom.current, {"url": url}
    if current:
        shown |= {"class_url": site.entrance.urls[0], "class_code": current.code}
    if as_json:
        options.print_json(shown)
    else:
        print(url, flush=True)
    if not current:
        return
    if sys.stderr.isatty():
        # A terminal that cannot draw the code still gets the address.
        with contextlib.suppress(UnicodeError):
            segno.make_qr(joining_url(site, shown["class_url"])).terminal(sys.stderr, compact=True)
    options.warn(
        msg(
            "A class is open. Learners go to {url} and give the code {code}.",
            url=shown["class_url"],
            code=current.code,
        )
    )


def _warm_up(site: "Site") -> None:
    """So that the first spoken answer is graded as fast as the rest."""
    try:
        site.recogniser.warm_up(site.reference.register.grammar)
    except PhraseologyError as error:
        options.warn(
            msg("{error} Everything but speech recognition works without it.", error=error)
        )


def _open_browser(url: str) -> None:
    # With no screen, Python would start a text browser in this same window.
    has_screen = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    if has_screen or not sys.platform.startswith("linux"):
        webbrowser.open(url)
