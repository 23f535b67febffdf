"""phraseology doctor. It uses no network, and imports each library only where it is checked."""

import argparse
import importlib.util
import tempfile
from collections.abc import Callable
from typing import NamedTuple

from phraseology import native
from phraseology.cli import hearing, options
from phraseology.errors import AudioError, ModelError, PhraseologyError, StorageError, VoiceError
from phraseology.files import data_folder
from phraseology.messages import cause_of, msg
from phraseology.signs import default_grammar

_TRIAL_UNIT = "RPI101"


class Check(NamedTuple):
    name: str
    run: Callable[[argparse.Namespace], str]
    required: bool = True


def configure(parser: argparse.ArgumentParser) -> None:
    hearing.add_recogniser(parser)


def run(args: argparse.Namespace) -> int:
    report = [(check.name, *_outcome(check, args)) for check in _CHECKS]
    ready = all(status != "missing" for _, status, _ in report)
    if args.json:
        checks = [dict(zip(("name", "status", "detail"), row, strict=True)) for row in report]
        options.print_json({"ok": ready, "checks": checks})
    else:
        options.print_table([[status, name, detail] for name, status, detail in report])
    return 0 if ready else 1


def _outcome(check: Check, args: argparse.Namespace) -> tuple[str, str]:
    try:
        return msg("ok"), check.run(args)
    except PhraseologyError as error:
        detail = str(error)
    except (ImportError, OSError) as error:
        detail = native.load_failure(error)
    if check.required:
        return msg("missing"), detail
    return msg("optional"), detail


def _lexicons(_: argparse.Namespace) -> str:
    return msg("{count} entries", count=sum(map(len, default_grammar().lists.values())))


def _data_folder(_: argparse.Namespace) -> str:
    folder = data_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as file:
            file.write(b"trial")
    except OSError as error:
        raise StorageError(
            msg(
                "Cannot write in {folder}: {cause}. Set PHRASEOLOGY_HOME to another folder.",
                folder=folder,
                cause=cause_of(error),
            )
        ) from error
    return str(folder)


def _voices(args: argparse.Namespace) -> str:
    from phraseology import voice

    voice.speak("radio", lang=args.lang)
    return ", ".join(found.name for found in voice.voices(args.lang))


def _default_voice(args: argparse.Namespace) -> str:
    from phraseology.voice import piper_store, users_piper_voices

    if own := users_piper_voices(args.lang):
        return own[0].name
    name = piper_store.wanted(args.lang)
    if not name:
        raise VoiceError(msg("None is chosen for this language. See docs/voices.md."))
    if piper_store.working(name):
        return name
    if piper_store.find(name):
        why = msg("The voice {name} is damaged.", name=name)
    elif failure := piper_store.last_failure():
        why = failure.why
    else:
        why = msg("The voice {name} has not been fetched yet.", name=name)
    raise VoiceError(msg("{why} `phraseology model` fetches it.", why=why))


def _radio(_: argparse.Namespace) -> str:
    from phraseology import audio

    audio.radio(audio.silence(0.1))
    return audio.radio_codec().name


def _model_files(args: argparse.Namespace) -> str:
    from phraseology.listening.recognisers import model_pins, model_store

    usable = model_store.held_by_named_folder(args.model) or model_store.BUILT_IN_MODELS
    checked = []
    for name in model_pins.PINS:
        is_in_use = name in usable and args.recogniser == "built-in"
        folder = model_store.stored_folder(name)
        if is_in_use:
            folder = model_store.find_model(name, args.model) or folder
        if not (folder / model_store.WEIGHTS).exists():
            continue
        files = [file for file in model_pins.PINS[name].files if (folder / file).exists()]
        if fault := model_store.fault_in(name, folder, files, every_byte=True):
            command = "phraseology model"
            if name not in model_store.BUILT_IN_MODELS:
                command += f" --full-text {name}"
            raise ModelError(
                msg(
                    "In {folder}, {fault}. Run `{command}` to fetch it again.",
                    folder=folder,
                    fault=fault,
                    command=command,
                )
            )
        checked.append(name)
    if not checked:
        return msg("none to check")
    return msg("SHA-256 is right for {checked}", checked=", ".join(checked))


def _recognition(args: argparse.Namespace) -> str:
    from phraseology import say, voice
    from phraseology.listening.pipeline import follow
    from phraseology.listening.recognisers import model_store
    from phraseology.listening.recognisers.builtin.choosing import head_file
    from phraseology.listening.recognisers.builtin.head import Head
    from phraseology.listening.recognisers.vosk import VoskRecogniser
    from phraseology.listening.settings import Settings

    is_built_in = args.recogniser == "built-in"
    head, folder = args.head, args.model
    if is_built_in:
        head = head or str(head_file(args.model, fast=args.fast, may_fetch=False))
        folder = model_store.find_model(Head.load(head).layout.model, args.model)
    if folder is None and is_built_in:
        raise ModelError(
            msg(
                "The speech model is not here yet. `phraseology model` fetches it; for a "
                "machine with no network, see `phraseology model --help`."
            )
        )
    settings = Settings(recogniser=args.recogniser, model=args.model, head=head, lang=args.lang)
    recogniser = settings.load_recogniser(lambda _: None)
    if isinstance(recogniser, VoskRecogniser):
        missing = ", ".join(recogniser.missing_words(default_grammar())) or msg("no word")
        return msg("the Vosk model in {folder} lacks {missing}", folder=folder, missing=missing)
    if not is_built_in:
        return msg(
            "the CTC model {folder} was loaded; measure it with `phraseology evaluate`",
            folder=folder,
        )
    trial = follow([voice.speak(say(_TRIAL_UNIT), voice="espeak")], recogniser=recogniser)
    if [mention.id for heard in trial for mention in heard.mentions] != [_TRIAL_UNIT]:
        raise ModelError(
            msg(
                "The model in {folder} misheard a trial call sign. Try `phraseology adapt "
                "--reset`, or delete the folder and run `phraseology model`.",
                folder=folder,
            )
        )
    return msg("a trial call sign was heard right with {folder}", folder=folder)


def _device(kind: str, name: str, needed_for: str) -> Check:
    def check(_: argparse.Namespace) -> str:
        from phraseology.audio.devices import has_device

        if not has_device(kind):
            raise AudioError(
                msg("None was found. It is needed only for {needed_for}.", needed_for=needed_for)
            )
        return msg("found")

    return Check(name, check, required=False)


def _extra(name: str, module: str) -> Check:
    def check(_: argparse.Namespace) -> str:
        if importlib.util.find_spec(module) is None:
            raise ModelError(
                msg('To get it, run in the project\'s folder: pip install ".[{name}]"', name=name)
            )
        return msg("installed")

    return Check(name, check, required=False)


_CHECKS = (
    Check(msg("lexicons"), _lexicons),
    Check(msg("data folder"), _data_folder),
    Check(msg("voices"), _voices),
    Check(msg("Piper voice"), _default_voice, required=False),
    Check(msg("radio channel"), _radio),
    Check(msg("recognition"), _recognition),
    Check(msg("model files"), _model_files),
    _device("loudspeaker", msg("loudspeaker"), msg("--play and drills in the terminal")),
    _device("microphone", msg("microphone"), msg("`listen` and spoken answers in the terminal")),
    _extra("full-text", "faster_whisper"),
    _extra("vosk", "vosk"),
)
