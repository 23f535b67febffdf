// The app's own words. Each entry in words/ lists its Finnish, English and Swedish, in that order.

import { recall, remember } from "./memory.js";

export const LANGUAGES = { fi: "Suomi", en: "English", sv: "Svenska" };

const LOCALES = { fi: "fi-FI", en: "en-GB", sv: "sv-FI" };
const FILES = [
  "shell",
  "reference",
  "course",
  "voice",
  "drills",
  "class",
  "scenarios",
  "progress",
  "desk",
];
const words = Object.assign(
  {},
  ...(await Promise.all(FILES.map((name) => fetch(`words/${name}.json`).then((r) => r.json())))),
);

const preferred = [recall("lang"), ...navigator.languages.map((tag) => tag.split("-")[0])];

export let lang = preferred.find((code) => Object.hasOwn(LANGUAGES, code)) ?? "fi";

export function setLanguage(code) {
  lang = code;
  remember("lang", code);
}

/** The words for a key, with each {} replaced by the next value. */
export function t(key, ...values) {
  return words[key][Object.keys(LANGUAGES).indexOf(lang)].replaceAll("{}", () => values.shift());
}

export const number = (value, digits = 0) =>
  value.toLocaleString(LOCALES[lang], {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });

export const percent = (share) => share.toLocaleString(LOCALES[lang], { style: "percent" });

export const seconds = (value) => (value == null ? "–" : `${number(value, 1)} s`);

export const date = (when) =>
  when.toLocaleString(LOCALES[lang], { dateStyle: "short", timeStyle: "short" });

/** 3725 is "1:02:05". */
export function offset(time) {
  const [hours, minutes, rest] = [time / 3600, (time / 60) % 60, time % 60].map(Math.floor);
  const two = (n) => String(n).padStart(2, "0");
  return hours ? `${hours}:${two(minutes)}:${two(rest)}` : `${minutes}:${two(rest)}`;
}
