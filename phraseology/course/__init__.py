"""A recruit's first half hour: small steps that each show, play and then ask."""

from phraseology.course.cast import likely_track, tracks
from phraseology.course.course import Course
from phraseology.course.step import Ask, Example, Step

__all__ = ["Ask", "Course", "Example", "Step", "likely_track", "tracks"]
