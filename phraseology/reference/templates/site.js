"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const text = data.text;
const entries = new Map(data.entries.map((entry) => [entry.id, entry]));
const digits = new Map(data.digits);
const synonyms = new Map(data.synonyms);
const [main, nav, form, player, query, problem] =
  ["main", "nav", "form", "audio", "#query", "#problem"].map((name) => document.querySelector(name));
const MOST_RESULTS = 100;
const SLOW_RATE = 0.7;

// Strings become text nodes, so nothing in a register is ever read as markup.
function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat().filter(Boolean));
  return element;
}

// The same steps as Index in search.py, over the records that it made.
function tokensOf(words) {
  const tokens = [];
  let joins = false;
  for (const word of words.normalize("NFKC").toLowerCase().match(/\p{L}+|[0-9]+/gu) ?? []) {
    const token = digits.get(word) ?? word;
    const isDigit = /^[0-9]$/.test(token);
    tokens.push(isDigit && joins ? tokens.pop() + token : token);
    joins = isDigit;
  }
  return tokens.map((token) => synonyms.get(token) ?? token);
}

function costOf(token, terms) {
  if (terms.includes(` ${token} `)) return 0;
  if (token.length > 1 && terms.includes(` ${token}`)) return 1;
  return token.length >= 4 && !/^[0-9]/.test(token) && terms.includes(token) ? 2 : Infinity;
}

function find(words) {
  const tokens = tokensOf(words);
  const hits = ranked(tokens);
  const uninflected = (token) => data.stems.find((stem) => token.startsWith(stem)) ?? token;
  return hits.length ? hits : ranked(tokens.map(uninflected));
}

function ranked(tokens) {
  const name = tokens.join("");
  const scored = (tokens.length ? data.records : []).map(([listing, row, names, terms]) => {
    let cost = [...new Set(tokens)].reduce((sum, token) => sum + costOf(token, terms), 0);
    if (/[0-9]$/.test(name) && names.includes(` ${name}`)) cost = -1;
    if (names.includes(` ${name} `)) cost = -2;
    return { cost, listing: data.listings[listing], row: data.listings[listing].rows[row] };
  });
  return scored.filter((hit) => hit.cost < Infinity).sort((a, b) => a.cost - b.cost);
}

function play(button, [normal, radio]) {
  const sound = form.elements.sound.value;
  document.querySelector(".playing")?.classList.remove("playing");
  button.classList.add("playing");
  problem.textContent = "";
  player.src = `${player.dataset.folder}/${sound === "radio" ? radio : normal}`;
  player.playbackRate = sound === "slow" ? SLOW_RATE : 1;
  player.onended = () => button.classList.remove("playing");
  player.play().catch((error) => {
    if (error.name === "AbortError") return; // another sound took its place
    player.onended();
    problem.textContent = text["no-sound"];
  });
}

function playButton(words, sounds) {
  if (!sounds) return make("span", { class: "no-play" });
  const button = make("button", { class: "play", "aria-label": `${text.play}: ${words}` });
  button.onclick = () => play(button, sounds);
  return button;
}

function link(id, label = id) {
  if (!entries.has(id)) return make("span", { class: "code" }, label);
  return make("a", { class: "code", href: `#id=${encodeURIComponent(id)}` }, label);
}

function said(words, ours) {
  return words && make("b", { lang: data.spoken }, words + (ours ? "*" : ""));
}

function oursNote(items) {
  return items.some((item) => item.ours) && make("p", { class: "quiet" }, text.ours);
}

function entryView(entry) {
  const parts = entry.parts.map((part) => make("li", { class: `part ${part.slot}` },
    make("span", { class: "code" }, part.written), said(part.spoken, part.ours),
    make("span", {}, part.meaning), make("small", {}, part.source)));
  const forms = entry.forms.map(([words, when, source, sounds]) => make("li", { class: "line" },
    playButton(words, sounds), make("div", {}, said(words), make("small", {}, when)),
    make("small", {}, source)));
  const lookalikes = entry.confusable.map((other) => make("li", { class: "line" },
    link(other.id), make("div", {}, other.reason)));
  const facts = [entry.name, entry.station, entry.marking && `${text.marking}: ${entry.marking}`];
  return make("section", { class: "entry" },
    make("h2", {}, make("span", { class: "code" }, entry.id), " ", entry.kind),
    make("p", { class: "quiet" }, facts.filter(Boolean).join(" · ")),
    make("ul", { class: "parts" }, parts), oursNote(entry.parts),
    entry.notes.map((note) => make("p", { class: "quiet" }, note)),
    make("h3", {}, text.forms), make("ul", {}, forms),
    lookalikes.length ? [make("h3", {}, text.lookalikes), make("ul", {}, lookalikes)] : []);
}

function rowView(row, label, aside) {
  const words = row.spoken.join(" ");
  const [first, second] = row.sign || !words
    ? [make("b", {}, row.meaning || row.code), words + (row.ours ? "*" : "")]
    : [said(words, row.ours), row.meaning];
  return make("li", { class: "line" }, playButton(words, row.sounds),
    link(row.sign ? row.example : "", label), make("div", {}, first, make("small", {}, second)),
    make("small", {}, aside));
}

function termView(row) {
  return make("li", { class: "line term" }, make("div", {}, make("b", { lang: "fi" }, row.code),
    make("p", {}, row.meaning)), make("small", {}, row.source));
}

function lineView(listing, row, label, aside) {
  return listing.key === "glossary" ? termView(row) : rowView(row, label, aside);
}

function listView(title, lines, rows) {
  return make("section", {}, make("h2", {}, title), make("ul", {}, lines), oursNote(rows));
}

function resultsView(words) {
  const labelOf = (hit) => (hit.row.sign ? hit.row.example : hit.row.code);
  const seen = new Set();
  const hits = find(words).filter(
    (hit) => !hit.row.sign || (!seen.has(labelOf(hit)) && seen.add(labelOf(hit))));
  if (!hits.length) return [make("section", { role: "status" }, text["nothing-found"])];
  const isExact = hits[0].cost === -2 && hits[0].row.code === hits[0].row.example;
  const opened = hits[0].row.sign && (isExact || hits.length === 1) ? hits.splice(0, 1) : [];
  const shown = hits.slice(0, MOST_RESULTS);
  const lines = shown.map((hit) => lineView(hit.listing, hit.row, labelOf(hit), hit.listing.title));
  return [
    ...opened.map((hit) => entryView(entries.get(hit.row.example))),
    shown.length && listView(text.results, lines, shown.map((hit) => hit.row)),
    hits.length > shown.length && make("p", { class: "quiet" }, text["more-results"]),
  ].filter(Boolean);
}

function show() {
  const place = new URLSearchParams(location.hash.slice(1));
  const entry = entries.get(place.get("id"));
  const words = place.get("q") ?? "";
  const listing = !entry && !words.trim()
    && (data.listings.find((each) => each.key === place.get("list")) ?? data.listings[0]);
  if (query.value !== words) query.value = words;
  nav.replaceChildren(...data.listings.map((each) => make("a",
    { href: `#list=${each.key}`, ...(each === listing && { "aria-current": "page" }) }, each.title)));
  if (entry) main.replaceChildren(entryView(entry));
  else if (!listing) main.replaceChildren(...resultsView(words));
  else {
    const lines = listing.rows.map((row) => lineView(listing, row, row.code, row.source));
    const title = [listing.title, " ", make("small", { class: "code" }, listing.pattern)];
    main.replaceChildren(listView(title, lines, listing.rows));
  }
}

query.oninput = () => {
  history.replaceState(null, "", `#${new URLSearchParams({ q: query.value })}`);
  show();
};
form.onsubmit = (event) => {
  event.preventDefault();
  main.querySelector(".play")?.click();
};
window.onhashchange = () => {
  show();
  main.focus({ preventScroll: true });
  window.scrollTo(0, 0);
};
show();
