// One step of a trace as elements. Strings only ever become text nodes.
const OWN_NOTES = ["sql", "definition", "method", "left out"];

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat(Infinity).filter(Boolean));
  return made;
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
const quoted = (word) => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
const labelWithin = (step, parent) => (step.lender && parent?.lender && step.lender !== parent.lender ? step.lender : step.name);
const section = (title, content) => content.length > 0 && element("section", {}, element("h3", {}, title), content);
const small = (...text) => element("small", {}, text);
const aside = (...text) => element("p", { className: "aside" }, text);
const button = (properties, ...content) => element("button", { type: "button", ...properties }, content);
const mark = (label) => element("span", { className: /unverified|proposed/.test(label) ? "mark caution" : "mark" }, label);

function stepView(trace, trail, go) {
  const step = trail.at(-1);
  const atTop = trail.length === 1;
  const under = stepsUnder(step);
  const follow = (input) => () => go([...trail, input]);
  const ofChain = under.flatMap((each) => each.notes).filter(([kind]) => !OWN_NOTES.includes(kind));
  const own = (...kinds) => step.notes.filter(([kind]) => kinds.includes(kind));
  return [
    !atTop && trailView(trail, go),
    headingView(step, !step.source && trace.scenario),
    step.formula && workingView(step, follow),
    own("definition", "method", "left out").map(([kind, text]) => aside(kind === "left out" && "Left out. ", text)),
    cautionsView([...new Set([...(atTop ? trace.gaps : []), ...ofChain])]),
    section("Source", step.source ? sourceView(step.source) : []),
    section("Inputs", inputsView(step.inputs.filter((input) => !input.rule), step, follow)),
    section("SQL", own("sql").map(([, code, file]) => element("p", {}, small(file), element("code", {}, code)))),
    section(step.rule ? "Reference" : "Rule values", rulesView(under.filter((each) => each.rule))),
    section("As the scenario stands", inputsView(atTop && trace.counterpart ? [trace.counterpart] : [], step, follow)),
    section("Sources", sourcesView(under.slice(1).filter((each) => each.source))),
    atTop && aside("In full: ", element("code", {}, `outputfloor trace DIR ${quoted(trace.figure)} --scenario ${quoted(trace.scenario.name)}`)),
  ];
}

// The formulas repeat the inputs that are listed below them, so the keyboard skips them.
function workingView(step, follow) {
  const filled = (template, textOf) =>
    template.split(/\{(\d+)\}/).map((part, place) => {
      const input = place % 2 && step.inputs[part];
      if (!input) return part;
      const title = `${labelWithin(input, step)} = ${input.text}`;
      return button({ onclick: follow(input), tabIndex: -1, title }, textOf(input));
    });
  const inNames = (template) => filled(template, (input) => input.name);
  const inNumbers = (template) => filled(template, ({ text }) => (text.startsWith("−") ? `(${text})` : text));
  return element("div", { className: "working" },
    element("p", {}, "= ", step.summary || inNames(step.formula)),
    step.formula.includes("{") && element("p", {}, "= ", inNumbers(step.formula)),
    step.conditions.map((condition) => element("p", {}, "as ", inNames(condition), ": ", inNumbers(condition))));
}

function inputsView(inputs, step, follow) {
  const rows = [...new Set(inputs)].map((input) => {
    const label = labelWithin(input, step);
    const needsMeaning = input.lender || inputs.some((other) => other.name === input.name && other !== input);
    const named = element("span", {}, label, label === input.name && needsMeaning && small(input.meaning));
    return element("li", {}, button({ onclick: follow(input) }, named, element("b", {}, input.text)));
  });
  return rows.length ? [element("ul", { className: "inputs" }, rows)] : [];
}

function trailView(trail, go) {
  const crumbs = trail.slice(0, -1).map((step, place) =>
    button({ onclick: () => go(trail.slice(0, place + 1)) }, labelWithin(step, trail[place - 1])));
  return element("nav", { ariaLabel: "The way here" }, crumbs);
}

function headingView(step, scenario) {
  return [
    step.lender && element("p", { className: "owner" }, [step.lender, step.assetClass, step.view].join(" · ")),
    element("h2", { id: "trace-title", tabIndex: -1 }, `${step.name} = `, element("b", {}, step.text)),
    element("p", {}, step.meaning, scenario && small(`Scenario ${scenario.name}: ${scenario.title} `, scenario.labels.map(mark))),
  ];
}

function cautionsView(notes) {
  const warnings = notes.filter(([kind]) => kind === "warning");
  const others = notes.filter(([kind]) => kind !== "warning");
  return [others.map(cautionView), foldedIfMany(warnings.map(cautionView), 2, `${warnings.length} warnings about the inputs`)];
}

function rulesView(rules) {
  rules.sort((one, other) => one.name.localeCompare(other.name, "en", { numeric: true }));
  const marks = groupBy(rules, ({ rule: [label] }) => label).map((same) => mark(`${same.length} ${same[0].rule[0]}`));
  return foldedIfMany(rules.map(ruleView), 4, `${rules.length} values `, marks);
}

function foldedIfMany(items, most, ...summary) {
  return items.length > most ? [element("details", {}, element("summary", {}, summary), items)] : items;
}

function cautionView([kind, text, place]) {
  return element("p", { className: "note" }, element("b", {}, `${kind[0].toUpperCase()}${kind.slice(1)}. `), text, place && small(place));
}

function ruleView({ name, text, meaning, rule: [label, reference] }) {
  return element("p", { className: "rule" }, `${name} = `, element("b", {}, text), " ", mark(label), small(meaning), small(reference));
}

const reviewLink = (source, ...text) => element("a", { href: source.link, target: "review" }, text);

function sourceView(source) {
  if (!source.link) return [element("p", {}, source.document)];
  return [
    element("p", {}, "Printed as ", element("b", {}, source.text), ` in table ${source.number} of ${source.document}`, small(source.where), small(`SHA-256 ${source.sha256}`)),
    element("p", {}, reviewLink(source, "See the cell in the bank’s document")),
  ];
}

function sourcesView(cells) {
  const tables = groupBy(cells, ({ source }) => `${source.number} ${source.document}`);
  return tables.map((steps) => {
    const { document, sha256, number, title } = steps[0].source;
    const about = sha256 ? `Table ${number}: ${title} · ${counted(steps.length, "cell")}` : counted(steps.length, "figure");
    const rows = steps.map(({ name, text, lender, source }) =>
      element("li", {}, source.link
        ? reviewLink(source, element("span", {}, name), element("b", {}, source.text), element("span", {}, source.page))
        : element("div", {}, element("span", {}, `${lender}: ${name}`), element("b", {}, text))));
    return element("details", { open: tables.length <= 2 }, element("summary", {}, document, small(about)),
      element("ul", { className: "cells" }, rows), sha256 && small(`SHA-256 ${sha256}`));
  });
}
