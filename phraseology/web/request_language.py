"""Each request is answered in its own language: the page's choice, or else the browser's."""

from starlette.datastructures import Headers, QueryParams
from starlette.types import ASGIApp, Receive, Scope, Send

from phraseology.messages import LANGUAGES, using_language


class RequestLanguage:
    """Sets the language of messages for the request, and for the threads that its route runs in."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        lang = QueryParams(scope["query_string"]).get("lang", "")
        if lang not in LANGUAGES:
            lang = preferred(Headers(scope=scope).get("accept-language", ""))
        with using_language(lang):
            return await self._app(scope, receive, send)


def preferred(accept_language: str) -> str:
    """The language that the browser likes best. A program that names none of ours gets English.

    >>> preferred("de, en;q=0.5, sv-FI;q=0.8"), preferred("fi-FI,fi;q=0.9,en"), preferred("fi;q=0")
    ('sv', 'fi', 'en')
    """
    best, best_weight = "en", 0.0
    for wish in accept_language.lower().replace(" ", "").split(","):
        tag, _, stated_weight = wish.partition(";q=")
        lang = tag.partition("-")[0]
        try:
            weight = float(stated_weight or 1)
        except ValueError:
            continue
        if lang in LANGUAGES and weight > best_weight:
            best, best_weight = lang, weight
    return best
