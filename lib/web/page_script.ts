/** The page's script. All text goes in as text nodes, so nothing from a cell is ever markup. */
export const SCRIPT: string = String.raw`
const base = location.origin + location.pathname.replace(/\/?$/, "/");
const byId = (id) => document.getElementById(id);
const MOST_SHOWN = 200;
const FIXES = {
  "not-in-list": "Pick a choice from the cell's dropdown.",
  "out-of-range": "Enter a value within those bounds.",
  "wrong-type": "Enter just the value, without words or units.",
  "ambiguous-value": "Type it again; write a date as 2026-03-14.",
  "stray-answer": "If it is an answer, move it into its field.",
  "layout-moved": "Nothing, if the answers were read as you meant them.",
  "label-changed": "Make sure that the answer beside it still fits the question.",
  "conflicting-answers": "Give the same answer in both cells.",
};
let latest = 0;

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat().filter((child) => child !== undefined && child !== false && child !== ""));
  return element;
}

function show(kind, heading, body, ...more) {
  const title = make("h2", { tabIndex: -1 }, heading);
  byId("result").replaceChildren(make("section", { className: kind }, title, body), ...more);
  if (kind) title.focus();
}

function nameOf(path) {
  const words = path.split("/").filter((step, at) => at === 0 || step !== "value")
    .map((step) => /^\d+$/.test(step) ? "no. " + (Number(step) + 1) : step)
    .join(" › ").replace(/[_-]+/g, " ").replace(/([a-z])([A-Z])/g, "$1 $2");
  return sentence(words);
}

const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const counted = (count, noun) => count + " " + noun + (count === 1 ? "" : "s");
const shown = (value) => value === null ? "—" : value === true ? "Yes" : value === false ? "No" : String(value);
const rest = (count) => count > MOST_SHOWN && make("p", { className: "note" }, "And " + (count - MOST_SHOWN) + " more.");

function flatten(value, path = "") {
  if (value === null || typeof value !== "object" || Array.isArray(value)) return [[path, value]];
  return Object.entries(value).flatMap(([key, inner]) => flatten(inner, path ? path + "/" + key : key));
}

function listOf(path, items) {
  const heading = make("h3", {}, nameOf(path));
  if (!items.length) return [heading, make("p", { className: "note" }, "None.")];
  const rows = items.slice(0, MOST_SHOWN).map((item) => flatten(item));
  const head = rows[0][0][0] && make("tr", {}, rows[0].map(([key]) => make("th", { scope: "col" }, nameOf(key))));
  const body = rows.map((row) => make("tr", {}, row.map(([, value]) => make("td", {}, shown(value)))));
  const table = make("table", {}, head, body);
  return [heading, make("div", { className: "scroll", tabIndex: 0, role: "region", ariaLabel: nameOf(path) }, table), rest(items.length)];
}

function answersOf(data) {
  const entries = flatten(data), isList = ([, value]) => Array.isArray(value);
  const singles = entries.filter((entry) => !isList(entry))
    .flatMap(([path, value]) => [make("dt", {}, nameOf(path)), make("dd", {}, shown(value))]);
  const lists = entries.filter(isList).flatMap(([path, items]) => listOf(path, items));
  return make("section", { id: "answers" }, make("h2", {}, "Your answers"), make("dl", {}, singles), lists);
}

function problemOf({ code, severity, message, sheet, cell, path }) {
  const place = [sheet && "Sheet " + sheet, cell && "cell " + cell].filter(Boolean).join(", ") || "The form";
  const [cause, advice] = FIXES[code] ? [message] : message.split(/; (?!.*; )/s);
  return make("li", { className: severity },
    make("strong", {}, (severity === "error" ? "" : "Note: ") + place), path && " · " + nameOf(path),
    make("span", {}, sentence(cause) + "."),
    make("span", { className: "fix" }, "To do: " + (FIXES[code] ?? sentence(advice ?? "have a look at it") + ".")));
}

async function post(route, file) {
  const body = new FormData();
  body.append("form", file);
  const response = await fetch(base + route, { method: "POST", body }).catch(() => {
    throw new Error("The server could not be reached. Check your connection and try again.");
  });
  if (response.ok) return response;
  const { detail } = await response.json().catch(() => ({}));
  throw new Error(detail ?? "The server answered with error " + response.status + ".");
}

function button(label, isMain, action) {
  const failure = make("p", { className: "note", role: "alert" });
  const element = make("button", { className: "button" + (isMain ? " main" : ""), type: "button" }, label);
  element.onclick = async () => {
    element.disabled = true;
    failure.remove();
    await action().catch((error) => element.parentNode.after(Object.assign(failure, { textContent: error.message })));
    element.disabled = false;
  };
  return element;
}

async function saveMarkedCopy(file) {
  const response = await post("annotate", file);
  const download = decodeURIComponent(response.headers.get("content-disposition").split("''")[1]);
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function report(file, { data, problems }) {
  const errors = problems.filter(({ severity }) => severity === "error");
  const ordered = [...errors, ...problems.filter(({ severity }) => severity !== "error")];
  const submit = async () => {
    await post("submit", file);
    show("good", "Submitted", [make("p", {}, "Thank you. " + file.name + " has been handed in.")], answersOf(data));
  };
  const actions = make("div", { className: "actions" },
    !errors.length && document.body.dataset.submit === "true" && button("Submit this form", true, submit),
    problems.length > 0 && !/\.ods$/i.test(file.name) &&
      button("Download a copy with these marked", errors.length > 0, () => saveMarkedCopy(file)));
  const list = problems.length > 0 && make("ul", {}, ordered.slice(0, MOST_SHOWN).map(problemOf));
  if (errors.length) {
    const advice = make("p", {}, "Mend " + file.name + ", save it, and check it again.");
    return show("bad", counted(errors.length, "problem") + " to mend", [advice, list, rest(problems.length), actions]);
  }
  const heading = problems.length ? "No errors, but " + counted(problems.length, "thing") + " to look at" : "All good";
  show("good", heading, [make("p", {}, file.name + " was read."), list, rest(problems.length), actions], answersOf(data));
}

async function check(chosen) {
  if (!chosen) return;
  const turn = ++latest, most = Number(document.body.dataset.most);
  show("", "Checking " + chosen.name + "…");
  try {
    if (chosen.size > most) throw new Error("The file is larger than " + most / 1e6 + " MB, the most that is taken here.");
    // What is submitted must be what was checked, even if the file is saved again meanwhile.
    const file = new File([await chosen.arrayBuffer()], chosen.name);
    const reading = await (await post("read", file)).json();
    if (turn === latest) report(file, reading);
  } catch (error) {
    if (turn === latest) show("bad", "This file cannot be read", [make("p", {}, error.message)]);
  }
}

if (byId("blank")) byId("blank").href = base + "blank";
byId("file").onchange = async ({ target }) => {
  await check(target.files[0]);
  // So that the same file can be chosen again once it is mended.
  target.value = "";
};
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    event.preventDefault();
    byId("drop").classList.toggle("over", type === "dragover");
    if (type === "drop") check(event.dataTransfer.files[0]);
  });
}
`;
