// Talking to the server, and showing what went wrong.

import { fill, h, icon, iconButton } from "./dom.js";
import { lang, t } from "./words.js";

export class Problem extends Error {
  constructor(kind, message = "") {
    super(message);
    this.kind = kind;
  }
}

/** A list repeats its name, and an empty value is left out. */
export function queryOf(values) {
  const pairs = Object.entries(values).flatMap(([name, value]) =>
    [value].flat().map((one) => [name, one]),
  );
  return new URLSearchParams(
    pairs.filter(([, value]) => value != null && value !== false && value !== ""),
  );
}

export const address = (path, query = {}) => `api/${path}?${queryOf({ ...query, lang })}`;

export const link = (path, query = {}) => `#/${path}?${queryOf(query)}`.replace(/\?$/, "");

/** `AbortSignal.any`, which phones a few years old lack. */
export function either(...signals) {
  const joint = new AbortController();
  for (const signal of signals) {
    if (signal.aborted) joint.abort();
    signal.addEventListener("abort", () => joint.abort());
  }
  return joint.signal;
}

export async function request(method, path, { query, json, body, signal } = {}) {
  const content = json
    ? { body: JSON.stringify(json), headers: { "Content-Type": "application/json" } }
    : { body };
  const response = await fetch(address(path, query), { method, signal, ...content }).catch(
    (error) => {
      throw signal?.aborted ? error : new Problem("offline");
    },
  );
  if (!response.ok) throw problemIn(await response.text());
  return response;
}

export async function call(method, path, options) {
  const response = await request(method, path, options);
  return response.status === 204 ? null : response.json();
}

export const get = (path, query, signal) => call("GET", path, { query, signal });

/** Send a file and report the share sent, which fetch cannot do. */
export function upload(path, query, file, onprogress, signal) {
  return new Promise((resolve, reject) => {
    const sending = new XMLHttpRequest();
    sending.upload.onprogress = (event) => onprogress(event.loaded / (event.total || 1));
    sending.onload = () =>
      sending.status < 300
        ? resolve(JSON.parse(sending.response))
        : reject(problemIn(sending.response));
    sending.onerror = () => reject(new Problem("offline"));
    sending.onabort = () => reject(signal.reason);
    signal.addEventListener("abort", () => sending.abort());
    sending.open("POST", address(path, query));
    sending.send(file);
  });
}

function problemIn(text) {
  try {
    const { error, message } = JSON.parse(text);
    return new Problem(error ?? "unexpected", message);
  } catch {
    return new Problem("unexpected");
  }
}

export function notice(tone, title, ...details) {
  return h(
    `.notice.${tone}`,
    icon(tone === "good" ? "right" : "warning"),
    h("div", h("strong", title), details),
  );
}

/** The kind of problem, and then what the server says of it. */
export function problemNotice(error) {
  if (error.name === "AbortError") return null;
  if (!(error instanceof Problem)) console.error(error);
  return notice(
    "bad",
    t(`problem.${error.kind ?? "unexpected"}`),
    error.message && error.message.split("\n").map((line) => h("p", line)),
  );
}

export function clearAlert() {
  fill(document.querySelector("#alerts"));
}

/** For a problem that has no place of its own on the page. */
export function showAlert(error) {
  const shown = problemNotice(error);
  shown?.append(iconButton("wrong", t("close"), clearAlert));
  if (shown) fill(document.querySelector("#alerts"), shown);
}
