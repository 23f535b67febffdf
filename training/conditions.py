"""What happens to speech between a mouth and a recording: bodies, rooms, noise and radios."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator
from scipy.signal import fftconvolve, istft, resample_poly, stft

from phraseology.audio import RATE, Samples, normalise, radio, silence
from training import backgrounds


def transmission(
    pieces: Sequence[Samples], rng: Generator, noises: Sequence[Samples] = ()
) -> Samples:
    """One speaker's phrases, with pauses between them, in randomly drawn conditions."""
    size = int(rng.integers(16, 25))  # in twentieths: a larger speaker is lower and slower
    pause = rng.choice([0.03, 0.15, 0.3, 0.5, 1.2], p=[0.25, 0.35, 0.25, 0.12, 0.03])
    unevenness = rng.choice([3, 6, 14])
    parts = [silence(rng.uniform(0, 0.3))]
    for piece in pieces:
        level = 10 ** (-(rng.uniform(0, 1) ** 2) * unevenness / 20)
        parts.append(_trailing_off(resample_poly(piece, size, 20), rng) * level)
        parts.append(silence(pause * rng.uniform(0.3, 1.3)))
    gaps = np.concatenate([np.full(len(part), not part.any()) for part in parts])
    wave = np.concatenate(parts)
    if rng.random() < 0.35:
        wave = _in_room(wave, rng)
    wave = _coloured(_wavering(wave, rng), rng, 4)
    if rng.random() < 0.35:
        wave = backgrounds.behind(wave, any_noise(len(wave), rng, noises), rng.uniform(5, 35))
    if rng.random() < 0.2:
        wave = _suppressed(wave, rng)
    if rng.random() < 0.2:  # a noise gate
        wave[gaps] = 0
    if rng.random() < 0.15:
        wave = _handled(wave, rng)
    if rng.random() < 0.12:  # shouting into the microphone
        wave = np.tanh(normalise(wave) * rng.uniform(2, 10))
    if rng.random() < 0.05:  # the talk button pressed late
        wave = wave[len(parts[0]) + int(rng.uniform(0.02, 0.09) * RATE) :]
    if rng.random() < 0.08:  # a lost frame
        start = rng.integers(len(wave))
        wave[start : start + int(rng.uniform(0.02, 0.06) * RATE)] = 0
    return channel(wave.astype(np.float32), rng)


def channel(wave: Samples, rng: Generator) -> Samples:
    draw = rng.random()
    if draw < 0.7:
        return radio(wave, rng.triangular(4, 9, 24), int(rng.integers(2**31)))
    if draw < 0.75:
        return np.asarray(resample_poly(resample_poly(wave, 1, 2), 2, 1), np.float32)
    return wave


def any_noise(length: int, rng: Generator, noises: Sequence[Samples]) -> Samples:
    """Half of the time from the recorded `noises`, if there are any."""
    if noises and rng.random() < 0.5:
        return backgrounds.excerpt(noises, length, rng)
    return noise(length, rng)


def noise(length: int, rng: Generator) -> Samples:
    """Hiss or rumble at unit power, at times with an engine, a siren, beeps, breath or knocks."""
    time = np.arange(length) / RATE
    spectrum = np.fft.rfft(rng.standard_normal(_padded(length)))
    slope = (np.linspace(0, 8000, len(spectrum)) + 60) ** -rng.uniform(0, 1.2)
    wave = _coloured(np.fft.irfft(spectrum * slope)[:length], rng, 6)
    wave /= wave.std()
    match rng.integers(9):
        case 0:  # an engine
            phase = 2 * np.pi * rng.uniform(25, 120) * time
            wave += sum(np.sin(n * phase) * rng.uniform(0, 4) / n for n in range(1, 12))
        case 1:  # a siren
            sweep = np.sin(2 * np.pi * rng.uniform(0.2, 4) * time + rng.uniform(0, 6))
            middle_hertz = rng.uniform(700, 1100)
            has_two_tones = rng.random() < 0.4
            hertz = middle_hertz + 300 * (np.sign(sweep) if has_two_tones else sweep)
            wave += 4 * np.tanh(2 * np.sin(2 * np.pi * np.cumsum(hertz) / RATE))
        case 2:  # beeps
            sounding = np.sin(2 * np.pi * rng.uniform(0.3, 4) * time + rng.uniform(0, 6)) > 0.6
            wave += 8 * sounding * np.sin(2 * np.pi * rng.uniform(400, 2500) * time)
        case 3:  # breath
            wave *= 0.2 + np.maximum(np.sin(rng.uniform(2, 6) * time + rng.uniform(0, 6)), 0) ** 2
        case 4:  # knocks
            for start in rng.integers(length, size=4):
                wave[start:] *= 1 + 15 * np.exp(-time[: length - start] * rng.uniform(30, 300))
    return np.asarray(wave / wave.std(), np.float32)


def _suppressed(wave: Samples, rng: Generator) -> Samples:
    """Noise suppression in a phone or a radio takes the weak consonants with the noise."""
    _, _, frames = stft(wave, RATE, nperseg=512)
    power = np.abs(frames) ** 2 + 1e-20
    overall = power.mean(axis=0)
    floor = overall.max() * 10 ** (-rng.uniform(10, 30) / 10)
    gain = power / (power + floor * rng.uniform(0, 0.5)) * overall / (overall + floor)
    gain = np.maximum(gain, 10 ** (-rng.uniform(15, 40) / 20))
    return np.asarray(istft(frames * gain, RATE, nperseg=512)[1][: len(wave)], np.float32)


def _handled(wave: Samples, rng: Generator) -> Samples:
    """The click of a button, and the thump of a hand or a breath on the microphone."""
    peak = np.abs(wave).max()
    for start in rng.integers(len(wave), size=rng.integers(1, 3)):
        time = np.arange(min(len(wave) - start, RATE // 2)) / RATE
        click = rng.standard_normal(len(time)) * np.exp(-time * rng.uniform(100, 900))
        thump = np.sin(2 * np.pi * rng.uniform(10, 90) * time) * np.exp(-time * rng.uniform(8, 60))
        knock = click * rng.uniform(0, 0.5) + thump * rng.uniform(0, 2)
        wave[start : start + len(time)] += peak * knock
    return wave


def _in_room(wave: Samples, rng: Generator) -> Samples:
    decay = rng.uniform(0.08, 0.8)
    time = np.arange(int(decay * RATE)) / RATE
    response = _coloured(rng.standard_normal(len(time)), rng, 4) * 10 ** (-3 * time / decay)
    response *= 10 ** (rng.uniform(-14, 5) / 20) / np.linalg.norm(response)
    response[0] = 1
    return np.asarray(fftconvolve(wave, response)[: len(wave)], np.float32)


def _trailing_off(wave: Samples, rng: Generator) -> Samples:
    """Finns often whisper or swallow the last syllable before a pause."""
    if rng.random() < 0.6:
        return wave
    length = min(int(rng.uniform(0.15, 0.4) * RATE), len(wave) * 3 // 5)
    share = np.minimum(np.linspace(0, 2.5, length), 1)
    tail = wave[-length:]
    if rng.random() < 0.5:
        tail = tail * (1 - share) + _whispered(tail, rng) * share
    return np.concatenate([wave[:-length], tail * 10 ** (-share * rng.uniform(4, 20) / 20)])


def _whispered(wave: Samples, rng: Generator) -> Samples:
    """Frames too short to hold a pitch, with their phases scrambled."""
    hertz, _, frames = stft(wave, RATE, nperseg=96)
    phases = np.exp(2j * np.pi * rng.random(frames.shape))
    breath = np.abs(frames) * phases * np.minimum(hertz / 900, 1)[:, None] * 2
    return np.asarray(istft(breath, RATE, nperseg=96)[1][: len(wave)], np.float32)


def _wavering(wave: Samples, rng: Generator) -> Samples:
    """People stress some syllables and let others fade."""
    decibels = rng.normal(0, rng.uniform(0, 5), len(wave) // 2400 + 2)
    gain = np.interp(np.arange(len(wave)) / 2400, range(len(decibels)), 10 ** (decibels / 20))
    return np.asarray(wave * gain, np.float32)


def _coloured(wave: Samples, rng: Generator, decibels: float) -> Samples:
    """As through an uneven microphone or a breathing mask."""
    spectrum = np.fft.rfft(wave, _padded(len(wave)))
    ripple = rng.normal(0, decibels, 10)
    tilt = np.linspace(-1, 1, 10) * rng.normal(0, 1.5 * decibels)
    places = np.linspace(0, 1, len(spectrum)) ** 0.5 * 9  # closer together at low pitches
    gain = np.interp(places, range(10), 10 ** ((ripple + tilt) / 20))
    return np.asarray(np.fft.irfft(spectrum * gain)[: len(wave)], np.float32)


def _padded(length: int) -> int:
    return 1 << (length + 200).bit_length()
