"""The log-mel spectrum that Whisper's encoder expects."""

import functools
from contextlib import AbstractContextManager

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

Matrix = NDArray[np.float32]

WINDOW, HOP, BANDS = 400, 160, 80
# In powers of ten. Whisper was trained on spectra of about this range.
_FLOOR, _PEAK = -7.0, 0.5
_HANN = np.hanning(WINDOW + 1)[:-1].astype(np.float32)
_BIN_HERTZ = np.linspace(0, 8000, WINDOW // 2 + 1)

_thread_pools = functools.cache(ThreadpoolController)


def one_thread() -> AbstractContextManager[object]:
    """For small matrix products: idle BLAS threads spin, and take the cores from the encoder."""
    limited: AbstractContextManager[object] = _thread_pools().limit(limits=1, user_api="blas")
    return limited


@functools.lru_cache(maxsize=64)
def mel_filters(stretch: float = 1.0) -> Matrix:
    """Slaney's filter bank. A `stretch` above 1 makes a voice sound like a smaller speaker's."""
    # The scale is linear up to 15 mels, which is 1000 Hz, and logarithmic above.
    step = np.log(6.4) / 27
    mels = np.linspace(0, 15 + np.log(8) / step, BANDS + 2)
    edges = np.where(mels < 15, mels * 200 / 3, 1000 * np.exp(step * (mels - 15)))
    edges = np.interp(edges, [0, 4800 * stretch, 8000], [0, 4800, 8000])
    low, middle, high = edges[:-2, None], edges[1:-1, None], edges[2:, None]
    rising = (_BIN_HERTZ - low) / (middle - low)
    falling = (high - _BIN_HERTZ) / (high - middle)
    triangles = np.maximum(np.minimum(rising, falling), 0)
    return np.asarray(triangles * 2 / (high - low), np.float32).T


def log_mel(samples: Matrix, stretch: float = 1.0) -> Matrix:
    """One row of 80 bands for each 10 ms. The level of the recording makes no difference."""
    padded = np.pad(samples - samples.mean(), WINDOW // 2)
    frames = np.lib.stride_tricks.sliding_window_view(padded, WINDOW)[::HOP]
    power = (np.abs(np.fft.rfft(frames * _HANN)) ** 2).astype(np.float32)
    with one_thread():
        mel = np.log10(power @ mel_filters(stretch) + 1e-12)
    # A quantile, so that one click does not set the level.
    peak = max(float(np.quantile(mel.max(axis=1), 0.95)), _FLOOR)
    mel -= peak - _PEAK
    return np.asarray((np.maximum(mel, _FLOOR) + 4) / 4, np.float32)  # Whisper's own scaling
