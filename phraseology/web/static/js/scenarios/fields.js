// The editor's controls for one unit and for one turn. Each changes its record in place.

import { field, h, iconButton, select, textBox, toggle } from "../dom.js";
import { LANGUAGES, lang, t } from "../words.js";

/** A shipped text has three languages. One that is edited has only the author's. */
export const textOf = (words, language = lang) =>
  Array.isArray(words) ? words[Object.keys(LANGUAGES).indexOf(language)] : (words ?? "");

export function wordsBox(record, name, editor, language, onedit) {
  const box = textBox({
    value: textOf(record[name], language),
    maxlength: 300,
    oninput: () => {
      record[name] = box.value;
      onedit?.();
      editor.changed();
    },
  });
  return box;
}

function choice(record, name, pairs, onchange, focus) {
  const list = select(pairs, record[name] ?? "", {
    "data-focus": focus,
    onchange: () => {
      record[name] = list.value;
      onchange();
    },
  });
  return list;
}

const flag = (record, name, label, editor) =>
  toggle(label, record[name], (on) => {
    record[name] = on;
    editor.changed();
  });

function listButtons(list, at, editor, kind) {
  const move = (by) => () => {
    list.splice(at + by, 0, ...list.splice(at, 1));
    editor.rearranged();
  };
  const remove = () => {
    list.splice(at, 1);
    editor.rearranged();
  };
  const named = (action) => ({ "data-focus": `${kind}-${action}-${at}` });
  return [
    iconButton("up", t("scenarios.up"), move(-1), { disabled: at === 0, ...named("up") }),
    iconButton("down", t("scenarios.down"), move(1), {
      disabled: at === list.length - 1,
      ...named("down"),
    }),
    iconButton("bin", t("scenarios.delete"), remove, named("remove")),
  ];
}

export function unitRow(unit, at, editor) {
  const kinds = [["", "–"], ...editor.choices.kinds];
  const id = wordsBox(unit, "id", editor);
  id.addEventListener("change", () => editor.renamed());
  return h(
    "li.unit-row",
    field(
      t("scenarios.unit", at + 1),
      choice(unit, "kind", kinds, editor.rearranged, `kind-${at}`),
    ),
    field(t("scenarios.fixed-id"), id),
    h(
      "div",
      flag(unit, "joins_later", t("scenarios.joins-later"), editor),
      flag(unit, "other_region", t("scenarios.other-region"), editor),
    ),
    h(".row", listButtons(editor.scenario.units, at, editor, "unit")),
  );
}

export function turnCard(turn, at, editor) {
  const { scenario, choices, spoken } = editor;
  const kinds = new Map(choices.kinds);
  const parties = [
    ["dispatch", t("scenarios.dispatch")],
    ...scenario.units.map((unit, n) => [
      unit.key,
      `${n + 1}. ${unit.id || kinds.get(unit.kind) || "–"}`,
    ]),
  ];
  // A unit that was deleted stays chosen, so that the turn is not silently given to another.
  const including = (key, pairs) =>
    pairs.some(([value]) => value === key) ? pairs : [[key, t("scenarios.deleted")], ...pairs];
  const callees = [["", t("scenarios.reply")], ["all", t("scenarios.everyone")], ...parties];
  const pick = (name, pairs) => choice(turn, name, pairs, editor.changed, `${name}-${at}`);
  const inOneLanguage = () => {
    for (const name of ["say", "keywords"]) turn[name] = textOf(turn[name], spoken);
  };
  const hear = iconButton("play", t("replay"), () => editor.hear(at + 1, hear));
  hear.classList.add("play");
  return h(
    "li.card.turn",
    h(
      ".card-head",
      h("h3", t("scenarios.turn", at + 1)),
      h(".row", hear, listButtons(scenario.turns, at, editor, "turn")),
    ),
    h("p.worded", { lang: spoken }),
    h(
      ".turn-fields",
      field(t("scenarios.speaker"), pick("speaker", including(turn.speaker, parties))),
      field(t("scenarios.to"), pick("to", including(turn.to, callees))),
      field(t("scenarios.status"), pick("status", [["", "–"], ...choices.statuses])),
      field(t("scenarios.outcome"), pick("outcome", [["", "–"], ...choices.outcomes])),
    ),
    h(
      ".editor-fields",
      field(t("scenarios.say"), wordsBox(turn, "say", editor, spoken, inOneLanguage)),
      field(t("scenarios.keywords"), wordsBox(turn, "keywords", editor, spoken, inOneLanguage)),
    ),
    h(
      "div",
      flag(turn, "task", t("scenarios.with-task"), editor),
      flag(turn, "address", t("scenarios.with-address"), editor),
      flag(turn, "strength", t("scenarios.with-strength"), editor),
      flag(turn, "read_back", t("scenarios.read-back"), editor),
      flag(turn, "garbled", t("scenarios.garbled"), editor),
    ),
  );
}
