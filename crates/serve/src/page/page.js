// Text from a query or an answer enters the page as text nodes only, and never as a link.
"use strict";

const MOST_SHOWN = 1000;
const XSD = "http://www.w3.org/2001/XMLSchema#";

const [form, query, report, result, address] =
  ["form", "query", "status", "result", "address"].map((id) => document.getElementById(id));
let running = new AbortController();

function element(tag, children, className) {
  const made = document.createElement(tag);
  made.append(...children);
  if (className) made.className = className;
  return made;
}

const faint = (text) => element("span", [text], "faint");

/** The parts of a cell: what tells terms apart stands out, and the rest is faint. */
function parts(term) {
  if (!term) return [];
  if (term.type === "bnode") return [faint("_:"), term.value];
  if (term.type === "uri") {
    const local = Math.max(term.value.lastIndexOf("#"), term.value.lastIndexOf("/", term.value.length - 2)) + 1;
    return [faint(term.value.slice(0, local)), term.value.slice(local)];
  }
  const language = term["xml:lang"] && `@${term["xml:lang"]}`;
  const datatype = term.datatype && `^^${term.datatype.replace(XSD, "xsd:")}`;
  return [faint('"'), term.value, faint(`"${language || datatype || ""}`)];
}

function table(names, rows) {
  const cell = (row, name) => {
    const made = element("td", parts(Object.hasOwn(row, name) && row[name]));
    made.dataset.name = `?${name}`;
    return made;
  };
  const head = element("tr", names.map((name) => element("th", [`?${name}`])));
  const body = rows.map((row) => element("tr", names.map((name) => cell(row, name))));
  return element("table", [element("thead", [head]), element("tbody", body)]);
}

function count(number, noun) {
  const cut = number > MOST_SHOWN ? `, the first ${MOST_SHOWN.toLocaleString("en")} shown` : "";
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}${cut}`;
}

/** A summary of a response, and the elements that show it. */
async function show(response) {
  if (!response.ok) return [`Refused (${response.status})`, element("pre", [await response.text()], "fault")];
  if (!response.headers.get("Content-Type").includes("json")) {
    const lines = (await response.text()).split("\n").slice(0, -1);
    const shown = lines.length ? [element("pre", [lines.slice(0, MOST_SHOWN).join("\n")])] : [];
    return [count(lines.length, "triple"), ...shown];
  }
  const answers = await response.json();
  if ("boolean" in answers) return ["1 answer", element("pre", [String(answers.boolean)])];
  const rows = answers.results.bindings;
  return [count(rows.length, "row"), table(answers.head.vars, rows.slice(0, MOST_SHOWN))];
}

async function run() {
  running.abort();
  const { signal } = (running = new AbortController());
  report.value = "Running…";
  try {
    const headers = {
      "Content-Type": "application/sparql-query",
      Accept: "application/sparql-results+json, application/n-triples",
    };
    const [summary, ...shown] = await show(await fetch("sparql", { method: "POST", headers, body: query.value, signal }));
    report.value = summary;
    result.replaceChildren(...shown);
  } catch {
    if (signal.aborted) return;
    report.value = "The endpoint cannot be reached";
    result.replaceChildren();
  }
}

/** Runs the query of the address, so that a link can share one, or else the example. */
function runLinked() {
  query.value = new URLSearchParams(location.hash.slice(1)).get("query") ?? query.value;
  run();
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  history.replaceState(null, "", `#${new URLSearchParams({ query: query.value })}`);
  run();
});
query.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});
addEventListener("hashchange", runLinked);
address.textContent = new URL("sparql", location.href).href;
runLinked();
