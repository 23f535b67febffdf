// The desk's first page: bring a recording, or open an earlier one.

import { Problem, call, either, get, problemNotice, upload } from "../api.js";
import { field, fill, h, heading, icon, iconButton, select, textBox } from "../dom.js";
import { dropBox, isRegister, registerNotice } from "../files.js";
import { recall, remember } from "../memory.js";
import { date, number, offset, percent, t } from "../words.js";
import { POLL, pause, stateTag } from "./state.js";
import { transcriptPage } from "./transcript.js";

export async function deskPage(page, context) {
  const { path, signal } = context;
  if (path[0]) return transcriptPage(page, encodeURIComponent(path[0]), context);
  let overview = await get("desk", {}, signal);
  const list = h("section.card");
  const refresh = async () => {
    overview = await get("desk", {}, signal);
    fill(list, recordings(overview.recordings, refresh));
  };
  fill(list, recordings(overview.recordings, refresh));
  fill(
    page,
    heading(t("nav.desk"), t("desk.lead")),
    h(".desk-start", newRecording(overview.registers, refresh, context), list),
  );
  while (await pause(POLL, signal))
    if (overview.recordings.some((recording) => recording.busy)) await refresh();
}

function newRecording(registers, refresh, { about, signal }) {
  const known = {
    "": t("register.none"),
    ...(about.own_units && { app: t("units.own", number(about.units)) }),
    ...registers,
  };
  const usual = [recall("register"), "app", ""].find((id) => Object.hasOwn(known, id));
  const register = select(Object.entries(known), usual, {
    onchange: () => remember("register", register.value),
  });
  const edition = select(
    [
      [2021, "SM 2021:35"],
      [2011, "PL 1/2011"],
    ],
    2021,
  );
  const clock = textBox({ maxlength: 100, placeholder: "1.3.2026 8:05" });
  const [chosen, registerNote, outcome] = [
    h("ul.chosen"),
    h("div", { role: "status" }),
    h(".stack", { role: "status" }),
  ];
  const start = h("button.primary.wide", { onclick: send, disabled: true }, t("desk.start"));
  let [files, readingRegister] = [[], Promise.resolve()];

  async function addRegister(file, choices = {}) {
    try {
      const read = await call("POST", "desk/registers", {
        query: { name: file.name, ask: true, ...choices },
        body: file,
        signal,
      });
      const readAgain = (chosen) => (readingRegister = addRegister(file, chosen));
      fill(registerNote, registerNotice(read, choices, readAgain));
      if (!read.id) return;
      if (!Object.hasOwn(known, read.id))
        register.append(h("option", { value: read.id }, (known[read.id] = read.name)));
      remember("register", (register.value = read.id));
    } catch (error) {
      fill(registerNote, problemNotice(error));
    }
  }

  function take(dropped) {
    const [list, sounds] = [dropped.find(isRegister), dropped.filter((file) => !isRegister(file))];
    if (list) readingRegister = addRegister(list);
    if (sounds.length) show(sounds);
  }

  function show(sounds) {
    files = sounds;
    start.disabled = !files.length;
    fill(
      chosen,
      files.map((file) =>
        h(
          "li",
          icon("wave"),
          h("strong", file.name),
          h("small", `${number(file.size / 1e6, 1)} MB`),
        ),
      ),
    );
  }

  async function sendOne(file, sending) {
    if (file.size > about.max_recording_bytes)
      throw new Problem("limit", `${file.name}: ${number(file.size / 1e9, 1)} GB`);
    const [meter, share] = [
      h("progress", { "aria-label": t("desk.sending", file.name), value: 0 }),
      h("span", { "aria-hidden": true }),
    ];
    const onprogress = (done) => fill(share, percent((meter.value = done)));
    fill(
      outcome,
      h(
        ".working",
        h("span", t("desk.sending", file.name), " ", share),
        meter,
        h("button", { onclick: () => sending.abort() }, t("cancel")),
      ),
    );
    const query = {
      name: file.name,
      register: register.value,
      edition: edition.value,
      clock: clock.value,
    };
    return upload("desk/recordings", query, file, onprogress, either(signal, sending.signal));
  }

  /** One bad file stays listed with its problem, and the rest are still sent. */
  async function send() {
    start.disabled = true;
    await readingRegister;
    const sending = new AbortController();
    const [added, unsent, problems] = [[], [], []];
    for (const file of files) {
      try {
        sending.signal.throwIfAborted();
        signal.throwIfAborted();
        added.push(await sendOne(file, sending));
      } catch (error) {
        unsent.push(file);
        problems.push(problemNotice(error));
      }
    }
    if (added.length === 1 && !unsent.length) location.hash = `#/desk/${added[0].id}`;
    else await refresh();
    fill(outcome, problems);
    show(unsent);
  }

  return h(
    "section.card.stack",
    h("h2", t("desk.new")),
    dropBox(t("desk.drop"), t("desk.drop.hint", number(about.max_recording_bytes / 1e9)), take, {
      multiple: true,
    }),
    chosen,
    field(t("register"), register, t("register.why")),
    h(
      ".compact",
      dropBox(
        t("register.new"),
        t("register.hint"),
        ([file]) => (readingRegister = addRegister(file)),
      ),
    ),
    registerNote,
    h(
      "details",
      h("summary", t("desk.more")),
      h(
        ".stack",
        field(t("desk.clock"), clock, t("desk.clock.hint")),
        field(t("desk.edition"), edition),
      ),
    ),
    start,
    outcome,
  );
}

function recordings(all, refresh) {
  const remove = async ({ id, name }) => {
    if (!confirm(t("desk.delete.sure", name))) return;
    await call("DELETE", `desk/recordings/${id}`);
    await refresh();
  };
  const row = (recording) =>
    h(
      "li.recording",
      h(
        "div",
        h("a", { href: `#/desk/${recording.id}`, "data-focus": recording.id }, recording.name),
        h(
          "small",
          date(new Date(recording.added * 1000)),
          recording.seconds > 0 && ` · ${offset(recording.seconds)}`,
        ),
      ),
      stateTag(recording),
      iconButton("bin", t("desk.delete", recording.name), () => remove(recording), {
        "data-focus": `delete-${recording.id}`,
      }),
    );
  return [
    h("h2", t("desk.recordings")),
    all.length ? h("ul.rows", all.map(row)) : h(".empty", icon("wave"), h("p", t("desk.empty"))),
  ];
}
