// One transmission in the list: who spoke, the call signs and facts, the words, and the findings.

import { showAlert } from "../api.js";
import { field, fill, form, h, icon, iconButton, textBox } from "../dom.js";
import { t } from "../words.js";
import { groupOf, isUnsure, speakerOf, timeOf } from "./state.js";

const shortList = (ids) => (ids.length > 2 ? [ids[0], ids[1], "…"] : ids).join(" / ");

export function rowItem(row, incident) {
  const when = timeOf(row);
  const correct = (index) => () => incident.queue.open(row, index);
  const write = async () => {
    await incident.hear(row);
    incident.editor.text.focus();
  };
  const unused = Math.max(-1, ...row.mentions.map((mention) => mention.index)) + 1;
  const isLog = row.line != null;
  const speakerKind = row.speaker_basis === "turn" || !row.speaker ? "inferred" : "";
  const hasWords = /[\p{L}\d]/u.test(row.text);
  return h(
    "li.transmission",
    isLog
      ? h("span")
      : iconButton("play", t("listen-to", when), () => incident.hear(row), {
          "data-focus": `hear-${row.id}`,
          class: "play",
        }),
    h("span.when", { title: row.when }, when, h("small", groupOf(row))),
    h(
      "div",
      h(
        ".row",
        h(`strong.speaker.${speakerKind}`, speakerOf(row)),
        row.mentions.map((mention) => mentionChip(row, mention, correct(mention.index))),
        row.facts.map(({ kind, value }) =>
          h("span.fact", h("small", t(`fact.${kind}`)), " ", value),
        ),
        row.checked && h("small.checked", icon("right"), t("editor.checked")),
      ),
      h(
        `button.words.${row.typed || isLog ? "typed" : "heard"}`,
        { onclick: write, title: t("editor.open"), "data-focus": `write-${row.id}` },
        hasWords ? row.text : t("other-speech"),
      ),
      row.draft && !row.typed && h("p.note", h("small", t("draft")), " ", row.draft),
      row.note && h("p.note", h("small", t("editor.note")), " ", row.note),
      row.findings.map((finding) => findingItem(row, finding, incident)),
    ),
    iconButton("plus", t("mention.add", when), correct(unused), {
      class: "faint",
      "data-focus": `${row.id}.${unused}`,
    }),
  );
}

function mentionChip(row, mention, onclick) {
  const name = isUnsure(mention)
    ? `${shortList(mention.choices) || mention.text} ?`
    : (mention.id ?? mention.text);
  const notes = [
    mention.party && t(`party.${mention.party}`),
    mention.status === "unregistered" && t("unregistered"),
    mention.corrected && t(mention.id ? "corrected" : "removed"),
  ];
  return h(
    `button.mention.${isUnsure(mention) ? "unsure" : mention.status}`,
    { onclick, title: mention.reason, "data-focus": `${row.id}.${mention.index}` },
    h("span.code", name),
    " ",
    h("small", notes.filter(Boolean).join(", ")),
  );
}

function findingItem(row, { key, level, problem, cited, right_form, dismissed }, incident) {
  const save = (reason) => incident.edit(row.id, "dismiss", { key, reason }).catch(showAlert);
  const focus = { "data-focus": `${row.id} ${key}` };
  const ask = () => {
    const reason = textBox({ maxlength: 500, required: true, ...focus });
    const buttons = [
      h("button", { type: "submit" }, t("finding.dismiss")),
      h("button", { onclick: () => fill(actions, button) }, t("cancel")),
    ];
    const submit = () => save(reason.value);
    fill(actions, form(".inline", submit, field(t("finding.reason"), reason), buttons));
    reason.focus();
  };
  const button = dismissed
    ? h("button.plain", { onclick: () => save(null), ...focus }, t("finding.restore"))
    : h("button.plain", { onclick: ask, ...focus }, t("finding.dismiss"));
  const actions = h(".actions", button);
  return h(
    `.finding.${dismissed ? "dismissed" : level}`,
    icon(level === "breach" ? "warning" : "book"),
    h(
      "p",
      h("strong", dismissed ? t("finding.dismissed", dismissed) : t(`level.${level}`)),
      " ",
      problem,
      right_form && !dismissed && [` ${t("finding.say")} `, h("strong", right_form)],
      " ",
      h("small", cited),
    ),
    actions,
  );
}
