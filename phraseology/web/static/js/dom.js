// Building pages. Strings become text nodes and never markup, so users' names stay text.

const SVG = "http://www.w3.org/2000/svg";

const ICONS = {
  search: "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM15.5 15.5 21 21",
  book: "M12 6c-2-1.6-5-2-9-2v14c4 0 7 .4 9 2 2-1.6 5-2 9-2V4c-4 0-7 .4-9 2zM12 6v14",
  hear: "M4 15v-3a8 8 0 0 1 16 0v3M4 14h4v6H5l-1-1zM20 14h-4v6h3l1-1z",
  say: "M9 6a3 3 0 0 1 6 0v5a3 3 0 0 1-6 0zM5.5 11a6.5 6.5 0 0 0 13 0M12 17.5V21",
  form: "M4 6h16M4 12h11M4 18h6",
  kind: "M2 16V7h12v9M14 10h4l4 4v2h-2M9 16h7M2 16h3M5 17a2 2 0 1 0 4 0 2 2 0 0 0-4 0M16 17a2 2 0 1 0 4 0 2 2 0 0 0-4 0",
  incident: "M7 17v-4a5 5 0 0 1 10 0v4M5 17h14v4H5zM12 2v2.5M4 6l2 2M20 6l-2 2",
  shortest: "M3 12h7M7 8l4 4-4 4M21 12h-7M17 8l-4 4 4 4",
  alphabet: "M5 20 12 4l7 16M8 14h8",
  codes: "M9 4 7 20M17 4l-2 16M4 9h17M3 15h17",
  people: "M9 5a3 3 0 1 0 0 6 3 3 0 0 0 0-6M3 20a6 6 0 0 1 12 0M16 5a3 3 0 0 1 0 6M18 15c2 1 3 2.5 3 5",
  chart: "M4 4v16h16M8 15l4-5 3 3 5-7",
  wave: "M3 11v2M7.5 7v10M12 3v18M16.5 8v8M21 11v2",
  play: "M8 5v14l11-7z",
  right: "M5 12.5l4.5 4.5L19 7",
  wrong: "M6 6l12 12M18 6 6 18",
  again: "M4 5v5h5M4.5 10a8 8 0 1 1 1 6.5",
  warning: "M12 4 2.5 20h19zM12 10v4M12 17v.01",
  upload: "M12 16V4M7 9l5-5 5 5M4 16v4h16v-4",
  download: "M12 4v12M7 11l5 5 5-5M4 17v3h16v-3",
  back: "M15 5l-7 7 7 7",
  next: "M9 5l7 7-7 7",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  up: "M6 14l6-6 6 6",
  down: "M6 10l6 6 6-6",
  print: "M7 8V3h10v5M7 17H3V8h18v9h-4M7 14h10v7H7z",
  bin: "M4 7h16M9 7V4h6v3M6.5 7l1 13h9l1-13",
};

/** `h("a.button.quiet", { href, onclick }, "text", child)`. Null and false are left out. */
export function h(selector, ...content) {
  const [tag, ...classes] = selector.split(".");
  return build(document.createElement(tag || "div"), classes, content);
}

export function svg(selector, ...content) {
  const [tag, ...classes] = selector.split(".");
  return build(document.createElementNS(SVG, tag), classes, content);
}

function build(element, classes, content) {
  const attributes = content[0]?.constructor === Object ? content.shift() : {};
  if (element.localName === "button") element.type = "button";
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(element.style, value);
    else if (name.startsWith("aria-") && value != null) element.setAttribute(name, value);
    else if (value != null && value !== false)
      element.setAttribute(name, value === true ? "" : value);
  }
  element.classList.add(...classes.filter(Boolean));
  return fill(element, content);
}

/** Replace an element's children. If one with a `data-focus` name had focus, its successor gets it. */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement.dataset.focus;
  element.replaceChildren(
    ...children.flat(Infinity).filter((c) => c != null && c !== false && c !== ""),
  );
  if (focused)
    element.querySelector(`[data-focus="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
  return element;
}

export function icon(name) {
  return svg(
    `svg.icon.icon-${name}`,
    { viewBox: "0 0 24 24", "aria-hidden": true },
    svg("path", { d: ICONS[name] }),
  );
}

export function iconButton(name, label, onclick, attributes = {}) {
  return h(
    "button.round",
    { "aria-label": label, title: label, onclick, ...attributes },
    icon(name),
  );
}

let fields = 0;

export function field(label, control, hint) {
  control.id = `field-${++fields}`;
  if (hint) control.setAttribute("aria-describedby", `${control.id}-hint`);
  return h(
    ".field",
    h("label", { for: control.id }, label),
    control,
    hint && h("small", { id: `${control.id}-hint` }, hint),
  );
}

/** A box for call signs, which a phone must not correct into words. */
export function textBox(attributes) {
  return h("input", {
    type: "text",
    autocomplete: "off",
    autocorrect: "off",
    spellcheck: "false",
    ...attributes,
  });
}

export function select(options, chosen, attributes = {}) {
  const option = ([value, label]) =>
    h("option", { value, selected: String(value) === String(chosen) }, label);
  return h("select", attributes, options.map(option));
}

export function toggle(label, checked, onchange) {
  const box = h("input", {
    type: "checkbox",
    checked: Boolean(checked),
    onchange: () => onchange(box.checked),
  });
  return h("label.toggle", box, h("span", label));
}

export function form(selector, onsubmit, ...children) {
  const submit = (event) => {
    event.preventDefault();
    onsubmit(event);
  };
  return h(`form${selector}`, { onsubmit: submit }, children);
}

export const key = (name) => h("kbd", { "aria-hidden": true }, name);

export function heading(title, lead) {
  document.title = `${title} – Phraseology`;
  return h(".heading", h("h1", title), lead && h("p.lead", lead));
}

export function announce(text) {
  fill(document.querySelector("#announcer"), text);
}

/** Run `actions[event.key]` until `signal` aborts. Letters and digits are left to any text field. */
export function onKeys(signal, actions) {
  const listener = (event) => {
    const name = event.key?.length === 1 ? event.key.toLowerCase() : event.key;
    const inField = event.target.matches?.("input:not([type=checkbox]), select");
    const reachesOut = event.target.type === "text" && ["ArrowUp", "ArrowDown"].includes(name);
    const modified = event.ctrlKey || event.metaKey || event.altKey;
    if (!actions[name] || modified || (inField && !reachesOut)) return;
    event.preventDefault();
    if (!event.repeat) actions[name]();
  };
  document.addEventListener("keydown", listener, { signal });
}
