// A scenario as a script with role cards, to print or to save as audio.

import { call, get, link, request } from "../api.js";
import { printBar } from "../class/sheets.js";
import { fill, h, heading, icon } from "../dom.js";
import { play } from "../player.js";
import { t } from "../words.js";

export async function scriptView(page, { query, about, signal }) {
  const [name, seed] = [query.get("name"), Number(query.get("seed"))];
  const json = await get("scenarios/file", { name }, signal);
  const script = await call("POST", "scenarios/script", { query: { seed }, json, signal });
  const lines = script.lines.map((line, at) => ({ ...line, number: at + 1 }));
  const listen = h(
    "button",
    { onclick: () => play("scenarios/audio", { seed }, listen, json) },
    icon("play"),
    t("replay"),
  );
  const save = h("button", { onclick: saveAudio }, icon("download"), t("scenarios.audio"));

  async function saveAudio() {
    save.disabled = true;
    try {
      const sound = await (
        await request("POST", "scenarios/audio", { query: { seed }, json })
      ).blob();
      const href = URL.createObjectURL(sound);
      signal.addEventListener("abort", () => URL.revokeObjectURL(href));
      h("a", { href, download: `${script.title}.wav` }).click();
    } finally {
      save.disabled = false;
    }
  }

  const spoken = ({ number, speaker, text, garbled }, isCue) =>
    h(
      isCue ? "li.cue" : "li",
      h("span.muted", number),
      h("strong", speaker),
      h("span", { lang: about.spoken }, text, garbled && h("em", ` (${t("scenarios.garble")})`)),
    );

  /** A card has the unit's own lines, each after the line that leads to it. */
  function roleCard({ key, id, kind }) {
    const isOwn = (line) => line?.key === key;
    const needed = lines.filter((line, at) => isOwn(line) || isOwn(lines[at + 1]));
    return (
      needed.length > 0 &&
      h(
        "section.card.role-card",
        h("small", `${t("scenarios.role-card")} · ${script.title}`),
        h("h2", kind ? `${id} (${kind})` : id),
        h("p.muted", `${script.task} · ${script.address}`),
        h(
          "ol.script",
          needed.map((line) => spoken(line, !isOwn(line))),
        ),
      )
    );
  }

  fill(
    page,
    printBar(
      "#/scenarios",
      listen,
      save,
      h(
        "a.button",
        { href: link("scenarios/script", { name, seed: seed + 1 }) },
        icon("again"),
        t("scenarios.vary"),
      ),
    ),
    heading(script.title, `${script.task} · ${script.address}`),
    h(
      "section.card",
      h(
        "ol.script",
        lines.map((line) => spoken(line, false)),
      ),
      h("small", t("scenarios.ours")),
    ),
    [{ key: "dispatch", id: t("scenarios.dispatch") }, ...script.units].map(roleCard),
  );
}
