// The instructor opens a class, shows the way in, and ends it.

import { address, call, get, link, notice } from "../api.js";
import { field, fill, h, heading, icon, select, toggle } from "../dom.js";
import { follow } from "../polling.js";
import { date, t } from "../words.js";
import { assigning } from "./assigning.js";
import { sheetsView } from "./sheets.js";
import { liveTable, mistakes } from "./table.js";

const opened = (found) => date(new Date(1000 * found.opened));

export async function teacherPage(page, { path, query, signal, reload }) {
  const classes = await get("classes", {}, signal);
  const chosen = classes.find(({ id, closed }) =>
    query.has("id") ? id === Number(query.get("id")) : !closed,
  );
  if (!chosen) return invitation(page, classes, reload);
  const base = `classes/${chosen.id}`;
  if (path[0] === "result") {
    const results = await get(`${base}/assignments/${path[1]}/results`, {}, signal);
    return sheetsView(page, results, link("class", { id: chosen.id }));
  }
  const [trouble, door, live] = [h("div", { role: "status" }), h("div"), h(".stack")];
  const act = async (method, action, json) => {
    await call(method, `${base}/${action}`, { json });
    await refresh();
  };
  const leave = (method, action, question) => async () => {
    if (!confirm(question)) return;
    await call(method, action);
    history.replaceState(null, "", link("class", { id: chosen.id }));
    reload();
  };
  const draw = (state) => {
    if (!state.closed && !door.firstChild) fill(door, wayIn(base, state, act));
    fill(live, liveTable(state, act), mistakes(state));
  };
  const refresh = await follow(base, draw, trouble, signal);
  fill(
    page,
    h(
      ".card-head",
      heading(t("nav.class"), opened(chosen)),
      h(
        ".row",
        h(
          "a.button",
          { href: address(`${base}/export`), download: true },
          icon("download"),
          "Excel",
        ),
        chosen.closed
          ? [
              h("a.button", { href: "#/class" }, t("class.all")),
              h(
                "button.danger",
                { onclick: leave("DELETE", base, t("class.erase-sure")) },
                t("class.erase"),
              ),
            ]
          : h(
              "button.danger",
              { onclick: leave("POST", `${base}/end`, t("class.end-sure")) },
              t("class.end"),
            ),
      ),
    ),
    trouble,
    !chosen.closed && h(".class-setup", door, await assigning(act, signal)),
    // The page may be on a projector.
    h("details", { open: true }, h("summary", t("class.show-results")), live),
  );
}

function invitation(page, classes, reload) {
  const open = async () => {
    await call("POST", "classes");
    history.replaceState(null, "", "#/class");
    reload();
  };
  const earlier = (found) =>
    h("li", h("a", { href: link("class", { id: found.id }) }, opened(found)));
  fill(
    page,
    heading(t("nav.class"), t("class.lead")),
    h(
      ".card.empty",
      icon("people"),
      h("p.narrow", t("class.opening")),
      h(
        ".row.centred",
        h("button.primary", { onclick: open }, t("class.open")),
        h("a.button", { href: "#/scenarios" }, t("scenarios.manage")),
      ),
    ),
    classes.length > 0 &&
      h("section.card", h("h2", t("class.earlier")), h("ul.rows", classes.map(earlier))),
  );
}

function wayIn(base, { urls, code, locked, self_signed }, act) {
  const [picture, shown] = [h("img.qr", { alt: t("class.qr") }), h("p.code.class-address")];
  const show = (url) => {
    picture.src = address(`${base}/qr`, { url });
    fill(shown, url.replace(/\/$/, ""));
  };
  show(urls[0]);
  const pairs = urls.map((url) => [url, url]);
  return h(
    "section.card.way-in",
    picture,
    h(
      ".stack",
      h("h2", t("class.scan")),
      shown,
      h("p", `${t("class.code")}: `, h("strong.code.class-code", code)),
      urls.length > 1 &&
        field(
          t("class.network"),
          select(pairs, urls[0], { onchange: (e) => show(e.target.value) }),
        ),
      toggle(t("class.lock"), locked, (on) => act("PUT", "lock", { locked: on })),
    ),
    self_signed &&
      notice(
        "doubt",
        t("class.warning"),
        h("p", t("class.warning-why")),
        h("p", t("class.warning-android")),
        h("p", t("class.warning-iphone")),
      ),
  );
}
