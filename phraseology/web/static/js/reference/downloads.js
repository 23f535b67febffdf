// The pocket card, the Anki deck and the static site. Those with sound take a while to make.

import { address, call, problemNotice } from "../api.js";
import { fill, h, icon } from "../dom.js";
import { t } from "../words.js";

const POLL = 700; // ms

export function downloadsView(about, signal) {
  const trouble = h("div", { role: "status" });
  const item = (kind, control) => h("li", control, h("small", t(`download.${kind}.about`)));
  const card = h(
    "a.button",
    { href: address("downloads/card"), download: "" },
    icon("download"),
    t("download.card"),
  );
  return h(
    "section.card.stack",
    { tabindex: -1 },
    h("h2", t("download")),
    h(
      "ul.downloads",
      item("card", card),
      ["deck", "site"].map((kind) => item(kind, makeAndFetch(kind, trouble, signal))),
    ),
    trouble,
    about.trusted && h("p", h("a", { href: "#/voice" }, t("voice.invite"))),
  );
}

function makeAndFetch(kind, trouble, signal) {
  const title = t(`download.${kind}`);
  const bar = h("progress", { hidden: true, "aria-label": title });

  async function onclick() {
    if (!bar.hidden) return;
    bar.hidden = false;
    fill(trouble, h("p.muted", t("download.making")));
    try {
      for (;;) {
        const { ready, share } = await call("POST", `downloads/${kind}`, { signal });
        if (ready) break;
        bar.value = share;
        await new Promise((resolve) => setTimeout(resolve, POLL));
      }
      h("a", { href: address(`downloads/${kind}`), download: "" }).click();
      fill(trouble);
    } catch (error) {
      fill(trouble, problemNotice(error));
    }
    bar.hidden = true;
  }

  return [h("button", { onclick }, icon("download"), title), bar];
}
