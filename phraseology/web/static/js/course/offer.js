// The invitation on the front page, until the course has been taken or turned down.

import { h } from "../dom.js";
import { t } from "../words.js";
import { change, place } from "./place.js";

export function courseOffer() {
  if (place().declined) return null;
  const hasBegun = Object.keys(place().at).length > 0;
  const decline = () => {
    change({ declined: true });
    offer.remove();
    document.querySelector("main").focus({ preventScroll: true });
  };
  const offer = h(
    "section.card.offer",
    h(
      "div",
      h("strong", t(hasBegun ? "course.offer.resume" : "course.offer")),
      !hasBegun && h("p.muted", t("course.offer.about")),
    ),
    h(
      ".row",
      h("a.button.primary", { href: "#/course" }, t(hasBegun ? "course.resume" : "course.open")),
      h("button", { onclick: decline }, t("course.decline")),
    ),
  );
  return offer;
}
