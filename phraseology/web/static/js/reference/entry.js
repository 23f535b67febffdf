// One call sign: its parts, its forms, and the talk group that decides between them.

import { get, link, problemNotice } from "../api.js";
import { announce, field, fill, form, h, icon, iconButton, textBox, toggle } from "../dom.js";
import { speakButton, voiceSwitches } from "../player.js";
import { t } from "../words.js";
import { compareView } from "./compare.js";
import { sourceOf } from "./listings.js";

const FACTS = ["established", "to_dispatch", "inside_unit"];

// The talk group stays as it is while the user looks up one call sign after another.
let situation = { with: [], established: false, to_dispatch: false, inside_unit: false };

export async function entryView(id, about, signal) {
  const entry = await get("entry", { id, ...situation }, signal).catch(async (error) => {
    // The register may have changed, and taken a local name in the talk group with it.
    if (error.kind !== "call-sign" || !situation.with.length) throw error;
    const alone = await get("entry", { id, ...situation, with: [] }, signal);
    situation.with = [];
    return alone;
  });
  const [forms, verdict] = [h("ol.rows.forms"), h(".verdict")];

  function showForms(current) {
    const best = current.forms.find((saying) => saying.best);
    fill(
      forms,
      current.forms.map((saying) => formRow(saying, about)),
    );
    fill(
      verdict,
      h("small", t("group.say")),
      h("strong", { lang: about.spoken }, best.text),
      h("span", best.reason),
    );
    return best;
  }

  showForms(entry);
  const changed = (current) => announce(`${t("group.say")}: ${showForms(current).text}`);
  return h(
    ".entry",
    anatomy(entry, about),
    h(
      "section.card.sayings",
      h(".card-head", h("h2", t("forms")), h(".row", voiceSwitches())),
      forms,
    ),
    talkGroup(entry, verdict, changed, signal),
    compareView(entry, about, signal),
    entry.confusable.length > 0 &&
      h(
        "section.card.lookalikes",
        h("h2", t("confusable")),
        h("ul.rows", entry.confusable.map(lookalike)),
      ),
  );
}

export function partsView(parts, about) {
  const part = (one) =>
    h(
      `li.part.slot-${one.slot}`,
      h("span.written", one.written),
      h(
        "div",
        one.spoken && h("strong", { lang: about.spoken }, one.spoken),
        h("span", one.meaning),
        h("small", sourceOf(one)),
      ),
    );
  return h("ol.parts", parts.map(part));
}

function anatomy(entry, about) {
  const details = [
    entry.name !== entry.kind && entry.name,
    entry.station,
    entry.marking && t("marking", entry.marking),
  ];
  return h(
    "section.card.anatomy",
    h(
      ".card-head",
      h(
        "div",
        h("h2", h("span.code", entry.id), " ", entry.kind),
        h("p.muted", details.filter(Boolean).join(" · ")),
      ),
      about.own_units &&
        h(
          `span.tag.${entry.registered ? "good" : "doubt"}`,
          t(entry.registered ? "registered" : "unregistered"),
        ),
    ),
    partsView(entry.parts, about),
    entry.notes.map((note) => h("p.note", note)),
  );
}

function formRow(saying, about) {
  const state = saying.best ? "best" : saying.allowed ? "allowed" : "refused";
  return h(
    `li.saying.${state}`,
    speakButton(saying.parts),
    h(
      "div",
      h("strong", { lang: about.spoken }, saying.text),
      h("p", saying.reason !== saying.when && h("b", t("form.when"), " "), saying.when),
      saying.reason !== saying.when && h("p.why", h("b", t("form.now"), " "), saying.reason),
      h("small", saying.source),
    ),
    h("span.tag", icon(saying.allowed ? "right" : "wrong"), t(`form.${state}`)),
  );
}

function lookalike({ id, reason }) {
  return h("li.lookalike", h("a.code", { href: link("reference", { id }) }, id), h("span", reason));
}

function talkGroup(entry, verdict, changed, signal) {
  const [members, trouble] = [h("ul.row.members"), h("div", { role: "status" })];
  const box = textBox({
    maxlength: 200,
    autocapitalize: "characters",
    placeholder: t("group.placeholder"),
  });
  let queue = Promise.resolve();

  /** Changes are applied in turn, so that quick clicks cannot overtake each other. */
  function change(difference) {
    queue = queue.then(async () => {
      const wanted = { ...situation, ...difference() };
      try {
        const current = await get("entry", { id: entry.id, ...wanted }, signal);
        situation = { ...wanted, with: [...new Set(current.with)] };
        fill(trouble);
        showMembers();
        changed(current);
        return true;
      } catch (error) {
        fill(trouble, problemNotice(error));
        return false;
      }
    });
    return queue;
  }

  function showMembers() {
    const remove = (id) => () =>
      change(() => ({ with: situation.with.filter((other) => other !== id) })).then(() =>
        box.focus(),
      );
    fill(
      members,
      situation.with.map((id) =>
        h("li.chip.code", id, iconButton("wrong", t("group.remove", id), remove(id))),
      ),
    );
  }

  async function add() {
    const typed = box.value.split(",").map((id) => id.trim());
    if (await change(() => ({ with: [...situation.with, ...typed] }))) box.value = "";
  }

  showMembers();
  return h(
    "section.card.stack.talk-group",
    h("div", h("h2", t("group")), h("p.muted", t("group.lead"))),
    form(".inline", add, field(t("group.others"), box), h("button", { type: "submit" }, t("add"))),
    trouble,
    members,
    h(
      ".facts",
      FACTS.map((fact) =>
        toggle(t(`group.${fact}`), situation[fact], (on) => change(() => ({ [fact]: on }))),
      ),
    ),
    verdict,
  );
}
