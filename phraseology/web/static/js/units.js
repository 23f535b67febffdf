// The register that the reference and the drills use.

import { call, problemNotice } from "./api.js";
import { fill, h, heading } from "./dom.js";
import { dropBox, registerNotice } from "./files.js";
import { number, t } from "./words.js";

export function unitsPage(page, { about, reload }) {
  // Reloading builds the page anew.
  const outcome = () => document.querySelector("main [role=status]");
  const choose = async ([file], choices = {}) => {
    try {
      const query = { name: file.name, ask: true, ...choices };
      const read = await call("PUT", "units", { query, body: file });
      await reload();
      const told = registerNotice(read, choices, (chosen) => choose([file], chosen));
      fill(outcome(), told);
    } catch (error) {
      fill(outcome(), problemNotice(error));
    }
  };
  const useExample = () => call("DELETE", "units").then(() => reload());
  fill(
    page,
    heading(t("nav.units"), t("units.lead")),
    h(
      "section.card.stack.narrow",
      h("h2", t(about.own_units ? "units.own" : "units.example", number(about.units))),
      about.trusted
        ? dropBox(t("units.choose"), t("register.hint"), choose)
        : h("p", t("units.instructor")),
      h("div", { role: "status" }),
      h(
        ".row",
        h("a.button", { href: "#/reference?list=units" }, t("units.browse")),
        about.trusted &&
          about.own_units &&
          h("button", { onclick: useExample }, t("units.use-example")),
      ),
    ),
  );
}
