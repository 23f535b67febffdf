// Say a call sign, hear it beside the model, and see which words were understood.

import { call, notice, problemNotice } from "../api.js";
import { field, fill, h, icon, select } from "../dom.js";
import { Microphone } from "../drills/microphone.js";
import { play, player, stop } from "../player.js";
import { capture, refusalToOpen } from "../voice/capture.js";
import { t } from "../words.js";

export function compareView(entry, about, signal) {
  const microphone = new Microphone(signal);
  const [label, outcome] = [h("span", t("compare.say")), h(".stack", { role: "status" })];
  const button = h("button.primary.take", { onclick: say }, icon("say"), label);
  const choices = entry.forms.map((saying, at) => [at, saying.text]);
  const chosen = select(choices, 0, { lang: about.spoken, onchange: () => fill(outcome) });
  let isBusy = false;

  async function say() {
    if (isBusy) return microphone.finish();
    isBusy = true;
    const refusal = await refusalToOpen(microphone);
    fill(outcome, refusal);
    if (!refusal && !signal.aborted) await compare(entry.forms[chosen.value].parts);
    fill(label, t("compare.say"));
    isBusy = false;
  }

  async function compare(parts) {
    fill(label, t("talk.recording"));
    const own = await capture(microphone, button, signal);
    microphone.close();
    if (!own) return;
    fill(label, t("talk.grading"));
    // Without a recogniser she can still listen to the two.
    const verdict = await call("POST", "compare", { query: { part: parts }, body: own, signal }).then(
      (heard) => understood(heard, about),
      problemNotice,
    );
    fill(outcome, verdict, listening(parts, own));
  }

  return h(
    "section.card.stack.compare",
    h("div", h("h2", t("compare")), h("p.muted", t("compare.lead"))),
    h(".compare-controls", field(t("compare.form"), chosen), button),
    outcome,
  );
}

function understood({ heard, sure, words, exact }, about) {
  const word = (one) =>
    h(
      `li.tag.${one.understood ? "good" : "bad"}`,
      icon(one.understood ? "right" : "wrong"),
      h("span", { lang: about.spoken }, one.text),
      h("span.unseen", t(one.understood ? "compare.understood" : "compare.missed")),
    );
  if (!heard) return notice("doubt", t("compare.nothing"));
  const title = t(exact ? "compare.all" : "compare.some");
  return [
    notice(
      exact && sure ? "good" : "doubt",
      sure ? title : t("compare.unsure"),
      h("p", t("compare.heard", heard)),
    ),
    h("ul.row.heard-words", words.map(word)),
  ];
}

function listening(parts, own) {
  const playModel = () => play("speech", { part: parts }, model);
  const playOwn = () => {
    stop();
    URL.revokeObjectURL(player.src);
    player.src = URL.createObjectURL(own);
    // It is refused only when another sound takes its place.
    player.play().catch(() => {});
  };
  const playBoth = () => playModel().then(() => player.ended && playOwn());
  const model = h("button", { onclick: playModel }, icon("play"), t("compare.model"));
  return h(
    ".row",
    model,
    h("button", { onclick: playOwn }, icon("play"), t("compare.own")),
    h("button", { onclick: playBoth }, icon("play"), t("compare.both")),
  );
}
