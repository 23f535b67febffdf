// The reference: one search box over an entry, a list of hits, or the tables to browse.

import { either, get, link, problemNotice } from "../api.js";
import { courseOffer } from "../course/offer.js";
import { announce, fill, form, h, heading, icon, textBox } from "../dom.js";
import { speakButton } from "../player.js";
import { t } from "../words.js";
import { downloadsView } from "./downloads.js";
import { entryView } from "./entry.js";
import "./glossary.js";
import { listingsView, sourceOf, termItem } from "./listings.js";

const TYPING_PAUSE = 180;

export async function referencePage(page, { query, about, signal }) {
  const results = h(".stack");
  const downloads = downloadsView(about, signal);
  const box = textBox({
    type: "search",
    value: query.get("q") ?? query.get("id"),
    maxlength: 200,
    "aria-label": t("search.label"),
    placeholder: t("search.placeholder"),
  });
  let latest = new AbortController();
  let timer;
  // Shown with the results, so that it does not jump down the page when they arrive.
  downloads.hidden = true;

  async function show(view) {
    clearTimeout(timer);
    latest.abort();
    latest = new AbortController();
    const wanted = either(signal, latest.signal);
    const content = await view(wanted).catch(problemNotice);
    if (wanted.aborted) return;
    fill(results, content);
    downloads.hidden = page.classList.contains("searching");
  }

  function search() {
    const q = box.value.trim();
    page.classList.toggle("searching", Boolean(q));
    history.replaceState(null, "", link("reference", { q }));
    return show((wanted) => (q ? hitsView(q, about, wanted) : listingsView(null, about, wanted)));
  }

  box.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(search, TYPING_PAUSE);
  });
  signal.addEventListener("abort", () => clearTimeout(timer));
  const examples = ["RPI P31", "EPI121", "pelastus Lappi yksi nolla kolme", t("search.example")];
  page.classList.toggle("searching", query.has("id"));
  fill(
    page,
    heading(t("reference.title"), t("reference.lead")),
    courseOffer(),
    h(
      "search",
      form(
        ".search",
        search,
        icon("search"),
        box,
        h("button.primary", { type: "submit" }, t("search")),
      ),
    ),
    h(
      "p.examples",
      t("search.try"),
      examples.map((q) => h("a.chip", { href: link("reference", { q }) }, q)),
      h("button.plain.to-downloads", { onclick: () => downloads.focus() }, t("download")),
    ),
    results,
    downloads,
  );
  if (query.has("q")) await search();
  else if (query.has("id")) await show((wanted) => entryView(query.get("id"), about, wanted));
  else await show((wanted) => listingsView(query.get("list"), about, wanted));
}

/** A lone call sign opens at once. */
async function hitsView(q, about, signal) {
  const { hits, why_not } = await get("search", { q }, signal);
  announce(t("search.found", hits.length));
  if (!hits.length)
    return h(".card.empty", icon("search"), h("h2", t("search.nothing")), h("p", why_not));
  const signs = hits.filter((hit) => hit.kind === "sign");
  const opened = signs.length === 1 && hits[0] === signs[0] ? signs[0] : null;
  const rest = hits.filter((hit) => hit !== opened);
  return [
    opened && (await entryView(opened.id, about, signal)),
    rest.length > 0 &&
      h(
        "section.card",
        h("h2", t(opened ? "search.also" : "search.found", rest.length)),
        h(
          "ul.rows",
          rest.map((hit) => hitRow(hit, about)),
        ),
      ),
  ];
}

function hitRow(hit, about) {
  return h(
    termItem(hit.spoken),
    hit.kind === "sign"
      ? h("a.code", { href: link("reference", { id: hit.id }) }, hit.id)
      : h("span.code", hit.id),
    h(".meaning", hit.title, h("small", [hit.detail, sourceOf(hit)].filter(Boolean).join(" · "))),
    h("span.spoken", { lang: about.spoken }, hit.spoken.join(" ")),
    hit.spoken.length > 0 && speakButton(hit.spoken),
  );
}
