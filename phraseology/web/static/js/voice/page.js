// The instructor records her own voice: prompted word by word, hearing each one back.

import { call, either, get, notice, problemNotice } from "../api.js";
import { announce, fill, h, heading, icon, iconButton } from "../dom.js";
import { Microphone } from "../drills/microphone.js";
import { play, speakButton, stop } from "../player.js";
import { number, t } from "../words.js";
import { capture, refusalToOpen } from "./capture.js";

export async function voicePage(page, { about, signal }) {
  let script = await get("voice", {}, signal);
  const microphone = new Microphone(signal);
  const [stage, lists] = [h(".stack"), h(".stack")];
  const trouble = h("div", { role: "status" });
  let run = null;
  let latest = null;

  const missing = (prompts) => prompts.filter((prompt) => !prompt.recorded);
  const textsOf = (prompts) => prompts.map((prompt) => prompt.text);

  async function record(texts) {
    run?.abort();
    const mine = (run = new AbortController());
    const over = either(signal, mine.signal);
    const refusal = await refusalToOpen(microphone);
    fill(trouble, refusal);
    try {
      for (const text of refusal ? [] : texts) if (!over.aborted) await recordOne(text, over);
    } catch (error) {
      fill(trouble, problemNotice(error));
    }
    if (run !== mine) return;
    microphone.close();
    rest();
  }

  async function recordOne(text, over) {
    const button = h(
      "button.primary.take",
      { onclick: () => microphone.finish(), "data-focus": "main" },
      icon("say"),
      t("talk.recording"),
    );
    const pause = () => {
      run.abort();
      stop();
    };
    fill(
      stage,
      h("small", t("voice.say")),
      h("p.prompt-word", { lang: about.spoken }, text),
      h(".row.centred", button, h("button", { onclick: pause }, t("voice.pause"))),
    );
    stage.scrollIntoView({ block: "nearest" });
    announce(text);
    const sound = await capture(microphone, button, over);
    if (!sound) return;
    fill(button, icon("hear"), t("voice.hear-back"));
    script = await call("PUT", "voice/recording", { query: { text }, body: sound, signal });
    latest = text;
    drawLists();
    if (!over.aborted) await play("speech", { part: text });
  }

  function rest() {
    const [needed, extra] = [missing(script.needed), missing(script.extra)];
    const next = needed.length ? needed : extra;
    fill(
      stage,
      needed.length
        ? h("p", t("voice.how"))
        : notice("good", t("voice.covered"), h("p", t("voice.in-use"))),
      h(
        ".row.centred",
        next.length > 0 &&
          h(
            "button.primary",
            { onclick: () => record(textsOf(next)), "data-focus": "main" },
            icon("say"),
            t(needed.length ? "voice.record-missing" : "voice.record-extra", number(next.length)),
          ),
        latest && h("button", { onclick: () => record([latest]) }, t("voice.again", latest)),
      ),
      h(".model.centred", speakButton(script.trial), h("span", { lang: about.spoken }, script.trial.join(" "))),
    );
  }

  async function remove(text) {
    script = await call("DELETE", "voice/recording", { query: { text }, signal });
    drawLists();
    if (!microphone.stream) rest();
  }

  function promptRow({ text, recorded }) {
    return h(
      `li.${recorded ? "good" : "doubt"}`,
      h("div", h("strong", { lang: about.spoken }, text), !recorded && h("span.tag", t("voice.missing"))),
      recorded && speakButton([text]),
      iconButton("say", t("voice.record", text), () => record([text]), { "data-focus": `say ${text}` }),
      recorded && iconButton("bin", t("voice.delete", text), () => remove(text)),
    );
  }

  function drawLists() {
    const list = (title, prompts) => {
      const done = prompts.length - missing(prompts).length;
      const counted = t("voice.count", number(done), number(prompts.length));
      return h(
        "section.card.stack",
        h(".card-head", h("h2", title), h("span.muted", counted)),
        h("progress", { max: prompts.length, value: done, "aria-label": title }),
        h("ul.prompts", prompts.map(promptRow)),
      );
    };
    fill(lists, list(t("voice.needed"), script.needed), list(t("voice.extra"), script.extra));
  }

  fill(
    page,
    heading(t("nav.voice"), t("voice.lead")),
    h("section.card.stack.studio", stage, trouble),
    lists,
  );
  rest();
  drawLists();
}
