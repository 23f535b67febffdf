// Words of the trade open their explanation at a tap, on every page. Pages need do nothing for it.

import { get, link } from "../api.js";
import { h, iconButton } from "../dom.js";
import { lang, t } from "../words.js";

// A tap on these already means something, or their text is not the app's own.
const LEFT_ALONE =
  "a, button, label, summary, select, textarea, svg, h1, nav, .code, .unseen, " +
  "[role=button], [role=option], [role=slider], [data-no-glossary]";
// A word is marked once in each of these, which is enough to find it and leaves the text calm.
const PASSAGE = ".notice, .card, .heading, main";

const main = document.querySelector("main");
const glossaries = new Map();

function glossary() {
  const language = lang;
  if (!glossaries.has(language)) {
    const loading = get("glossary").then((terms) => ({ terms, pattern: patternOf(terms) }));
    glossaries.set(language, loading);
    loading.catch(() => glossaries.delete(language));
  }
  return glossaries.get(language);
}

/** One group for each term. A form that ends in "-" is a stem, and takes any ending. */
function patternOf(terms) {
  const group = ({ forms }) => `(${forms.map((form) => form.replace(/-$/, "\\p{L}*")).join("|")})`;
  return new RegExp(`(^|[^\\p{L}])(?:${terms.map(group).join("|")})(?!\\p{L})`, "giu");
}

function textsIn(node) {
  if (node.nodeType === Node.TEXT_NODE) return [node];
  const [walker, texts] = [document.createTreeWalker(node, NodeFilter.SHOW_TEXT), []];
  while (walker.nextNode()) texts.push(walker.currentNode);
  return texts;
}

function mark(text, { terms, pattern }) {
  const found = [...text.data.matchAll(pattern)];
  if (!found.length || !main.contains(text) || text.parentElement.closest(LEFT_ALONE)) return;
  const passage = text.parentElement.closest(PASSAGE);
  const marked = new Set([...passage.querySelectorAll("a.gloss")].map((a) => a.dataset.word));
  const pieces = [];
  let done = 0;
  for (const match of found) {
    const [, before, ...groups] = match;
    const at = groups.findIndex(Boolean);
    if (marked.has(terms[at].word)) continue;
    marked.add(terms[at].word);
    const start = match.index + before.length;
    pieces.push(text.data.slice(done, start), wordLink(groups[at], terms[at]));
    done = start + groups[at].length;
  }
  // One span keeps the text a single item in a flex or grid layout.
  if (pieces.length) text.replaceWith(h("span", pieces, text.data.slice(done)));
}

function wordLink(shown, term) {
  const onclick = (event) => {
    event.preventDefault();
    event.stopPropagation();
    explain(term);
  };
  const href = link("reference", { q: term.word });
  return h("a.gloss", { href, onclick, "data-word": term.word, "aria-haspopup": "dialog" }, shown);
}

/** Over the page, so that a drill or a half-written answer stays as it is. */
function explain(term) {
  const close = () => dialog.close();
  const dialog = h(
    "dialog.gloss-box",
    {
      "aria-label": term.word,
      onclose: () => dialog.remove(),
      onclick: (event) => event.target === dialog && close(),
      onkeydown: (event) => event.stopPropagation(),
    },
    h(
      ".card.stack",
      h(".card-head", h("h2", { lang: "fi" }, term.word), iconButton("wrong", t("close"), close)),
      h("p", term.meaning),
      h(
        ".card-head",
        h("small", term.source),
        h("a", { href: link("reference", { list: "glossary" }), onclick: close }, t("glossary.all")),
      ),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
}

new MutationObserver(async (changes) => {
  const added = changes.flatMap((change) => [...change.addedNodes]);
  // Without the glossary the pages are still whole, and they report a lost server themselves.
  const known = await glossary().catch(() => null);
  if (known) for (const text of new Set(added.flatMap(textsIn))) mark(text, known);
}).observe(main, { childList: true, subtree: true });
