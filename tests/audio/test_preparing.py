import numpy as np

from phraseology import audio
from phraseology.voice import speak


def test_a_clip_is_shown_whole_before_its_pause_is_over_and_comes_out_as_it_would_have():
    said = [speak([text]) for text in ("pelastus pirkanmaa yksi nolla yksi", "matkalla kohteeseen")]
    samples = audio.join([*said, audio.silence(0.1)], 1.5)
    size, fed, shown = audio.RATE // 50, [], []

    def blocks():
        for start in range(0, len(samples), size):
            fed.append(start / audio.RATE)
            yield samples[start : start + size]

    split = audio.split(blocks(), prepare=lambda clip: shown.append((fed[-1], clip)))
    clips = [(fed[-1], clip) for clip in split]
    assert [clip for _, clip in clips] == list(audio.split([samples]))
    assert len(shown) == len(clips) == 2
    for (early, foreseen), (due, clip) in zip(shown, clips, strict=True):
        assert np.array_equal(foreseen.samples, clip.samples)
        assert due - early > 0.25
