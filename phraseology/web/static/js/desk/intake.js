// Files on their way into an incident: recordings, folders and logs.

import { Problem, call, either, problemNotice, upload } from "../api.js";
import { fill, h, icon, select } from "../dom.js";
import { dropBox, isRegister } from "../files.js";
import { number, t } from "../words.js";

const LISTED = 5;
const LOG = /\.(txt|log|csv|tsv|xlsx?|ods|srt|vtt|jsonl)$/i;
// What lies beside the recordings in a logger's folder, and is neither sound nor a log.
const OTHER = /(^|\/)\.|\.(json|xml|ini|db|pdf|docx|html?|md|jpe?g|png|zip)$|(^|\/)manifest\.csv$/i;

export class Intake {
  files = []; // { file, path, isRegister }
  list = h("ul.chosen");
  outcome = h(".stack", { role: "status" });

  /** `asRegister(file, guess)` resolves to whether the file was taken for the register. */
  constructor({ about, signal }, { onchange, asRegister }) {
    Object.assign(this, { about, signal, onchange, asRegister });
    const choose = (files) =>
      this.take(files.map((file) => ({ file, path: file.webkitRelativePath || file.name })));
    const hint = t("desk.drop.hint", number(about.max_recording_bytes / 1e9));
    const box = dropBox(t("desk.drop"), hint, choose, { multiple: true });
    const chooseFolder = () => {
      choose([...folder.files]);
      folder.value = "";
    };
    const folder = h("input.unseen", {
      type: "file",
      webkitdirectory: true,
      onchange: chooseFolder,
    });
    this.chooser = h(".stack", box, h("label.button.small.folder", folder, t("desk.folder")));
    const ondrop = async (event) => {
      const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry?.());
      if (!entries.some((entry) => entry?.isDirectory)) return;
      event.preventDefault();
      event.stopPropagation();
      box.classList.remove("over");
      this.take((await Promise.all(entries.filter(Boolean).map(filesIn))).flat());
    };
    this.chooser.addEventListener("drop", ondrop, { capture: true });
  }

  get isEmpty() {
    return this.files.every((one) => one.isRegister);
  }

  take(chosen) {
    const withoutEnding = (path) => path.replace(/\.[^./]*$/, "");
    const sounds = chosen.map(({ path }) => path).filter((path) => !LOG.test(path));
    // "call.txt" and "call.wav.srt" tell of call.wav, which is transcribed itself.
    const described = new Set([...sounds, ...sounds.map(withoutEnding)]);
    const isStray = ({ path }) =>
      path.includes("/") &&
      (OTHER.test(path) || (LOG.test(path) && described.has(withoutEnding(path))));
    const wanted = chosen.filter((one) => !isStray(one));
    const skipped = chosen.length - wanted.length;
    fill(this.outcome, skipped > 0 && h("small", t("desk.skipped", number(skipped))));
    const paths = new Set(wanted.map(({ path }) => path));
    this.files = [...this.files.filter(({ path }) => !paths.has(path)), ...wanted];
    this.draw();
    const texts = this.asRegister ? wanted.filter(({ file }) => isRegister(file)) : [];
    this.sorted = Promise.resolve(this.sorted).then(async () => {
      for (const one of texts) await this.sort(one, true);
    });
  }

  async sort(one, guess) {
    one.isRegister = await this.asRegister(one.file, guess);
    this.draw();
  }

  draw() {
    const isText = (one) => isRegister(one.file) || LOG.test(one.path);
    const [texts, sounds] = [this.files.filter(isText), this.files.filter((one) => !isText(one))];
    const kindOf = (one) => {
      const onchange = (event) => {
        one.isRegister = event.target.value === "register";
        if (one.isRegister) this.sorted = this.sort(one, false);
        this.onchange();
      };
      const kinds = [
        ["log", t("desk.kind.log")],
        ["register", t("register")],
      ];
      const chosen = one.isRegister ? "register" : "log";
      return select(kinds, chosen, { onchange, "aria-label": t("desk.kind", one.path) });
    };
    fill(
      this.list,
      sounds.slice(0, LISTED).map(({ path }) => h("li", icon("wave"), h("strong", path))),
      sounds.length > LISTED && h("li.muted", t("desk.and-more", number(sounds.length - LISTED))),
      texts.map((one) =>
        h("li", icon("form"), h("strong", one.path), this.asRegister && kindOf(one)),
      ),
    );
    this.onchange();
  }

  /** One bad file is named, and the rest are still sent. Gives the paths `sent`. */
  async send(incident) {
    await this.sorted;
    const files = this.files.filter((one) => !one.isRegister);
    const sending = new AbortController();
    const signal = either(this.signal, sending.signal);
    const [meter, told] = [h("progress", { "aria-label": t("desk.sending"), value: 0 }), h("span")];
    const cancel = h("button", { onclick: () => sending.abort() }, t("cancel"));
    fill(this.outcome, h(".working", h("span", t("desk.sending"), " ", told), meter, cancel));
    const [problems, total] = [[], files.length];
    const sent = [];
    this.files = [];
    this.draw();
    for (const [at, { file, path }] of files.entries()) {
      fill(told, h("span", { "aria-hidden": true }, `${number(at + 1)} / ${number(total)}`));
      try {
        signal.throwIfAborted();
        if (file.size > this.about.max_recording_bytes)
          throw new Problem("limit", t("desk.too-large", path));
        const onprogress = (share) => (meter.value = (at + share) / total);
        await upload("desk/recordings", { incident, name: path }, file, onprogress, signal);
        sent.push(path);
      } catch (error) {
        const isOwnFault = !signal.aborted && error.kind !== "offline";
        if (!isOwnFault) this.files = files.slice(at);
        problems.push(problemNotice(error));
        if (!isOwnFault) break;
      }
    }
    if (sent.length) await call("POST", `desk/incidents/${incident}/resume`);
    fill(this.outcome, problems);
    this.draw();
    return { sent, unsent: total - sent.length };
  }
}

async function filesIn(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => entry.file(resolve, reject));
    return [{ file, path: entry.fullPath.slice(1) }];
  }
  const [reader, found] = [entry.createReader(), []];
  // A folder is read a hundred entries at a time.
  for (;;) {
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!batch.length) return found;
    for (const inner of batch) found.push(...(await filesIn(inner)));
  }
}
