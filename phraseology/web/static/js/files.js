// Choosing files, and telling how a register was read.

import { notice } from "./api.js";
import { field, h, icon, select } from "./dom.js";
import { lang, number, t } from "./words.js";

const SHORT_LIST = 5;

export const isRegister = (file) => /\.(csv|tsv|txt|md|html?|ods|xls[xm]?)$/i.test(file.name);

/** A box that takes files by dropping, by a click or by the keyboard. */
export function dropBox(title, hint, onfiles, attributes = {}) {
  const chosen = () => {
    const files = [...input.files];
    input.value = "";
    if (files.length) onfiles(files);
  };
  const input = h("input.unseen", { type: "file", onchange: chosen, ...attributes });
  const events = {
    ondragover: () => box.classList.add("over"),
    ondragleave: () => box.classList.remove("over"),
    ondrop: (event) => {
      box.classList.remove("over");
      if (event.dataTransfer.files.length) onfiles([...event.dataTransfer.files]);
    },
  };
  const box = h("label.drop", events, input, icon("upload"), h("strong", title), h("small", hint));
  return box;
}

/** `readAgain` is called with the choices, when the user changes the sector or the column. */
export function registerNotice(read, choices, readAgain) {
  const { name, units, faulty, faults, notes, columns, sectors } = read;
  const hasDoubt = notes.some((note) => note.doubt);
  const choose = (label, choice, options) => {
    const onchange = (event) => readAgain({ ...choices, [choice]: event.target.value });
    return field(label, select(options, choices[choice] ?? "", { onchange }));
  };
  const sectorOptions = sectors.map((one) => [one.letter, `${one.letter}: ${one[lang]}`]);
  const columnOptions = columns.map(({ key, header, example }) => [
    key,
    `${key} ${header} (${example})`,
  ]);
  return notice(
    units && !faulty && !hasDoubt ? "good" : "doubt",
    units ? t("register.read", name, number(units)) : t("register.needs-sector", name),
    sectors.length > 0 &&
      choose(t("register.sector"), "sector", [["", t("register.unchosen")], ...sectorOptions]),
    columns.length > 1 &&
      choose(t("register.column"), "column", [["", t("register.found")], ...columnOptions]),
    folded(t("register.faults", number(faulty)), faults, faulty <= SHORT_LIST),
    folded(
      t("register.notes"),
      notes.map((note) => note.text),
      hasDoubt || notes.length <= SHORT_LIST,
    ),
  );
}

function folded(summary, messages, open) {
  if (!messages.length) return null;
  const items = messages.map((message) => h("li", message));
  return h("details", { open }, h("summary", summary), h("ul.messages", items));
}
