// Steps through an inference, for `hm explain --format html` and for the playground.
// It only draws: what it shows is decided in scenes.py, and reaches the page as text alone.

/**
 * @typedef {[number, number]} Range
 * @typedef {{label: string, mark: string, parts: Picture[]}} Picture
 * @typedef {{depth: number, text: string, rule: string, from: number}} Row
 * @typedef {{title: string, segments: string[], rows: Row[], nodes: {range: Range, text: string}[]}} Phrase
 * @typedef {{phrase: number, index: number, range: Range, subject: Range, row: number, rule: string,
 *   statement: [string[], string] | null, action: string, sentence: string, moment: string,
 *   place: Range, trivial: boolean, unifier: string, pictures: Picture[], gamma: string[], name: string,
 *   equations: string[], clauses: string[], types: [number, string][]}} Step
 * @typedef {{about: string, phrases: Phrase[], steps: Step[], ending: string[], failed: boolean, start: number}} Scenes
 */

const FOLD_FROM = 20; // steps; a shorter inference shows them all

/** @type {Record<string, string>} */
const MOMENTS = {
  generalized: "∀ Generalized",
  withheld: "Held back from generalization",
};

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A message as a sentence, with code where it has backticks. @param {string} text @returns {(Node | string)[]} */
export function prose(text) {
  const parts = text.replace(/^(?!hm\b)[a-z]/, (letter) => letter.toUpperCase()).split("`");
  return parts.map((part, i) => (i % 2 ? element("code", {}, part) : part));
}

/** @param {Picture} picture @returns {HTMLElement} */
function drawn({ label, mark, parts }) {
  const below = parts.length ? [element("div", {}, ...parts.map(drawn))] : [];
  return element("div", { className: `tree ${mark}` }, element("span", {}, label), ...below);
}

/** Scrolls `box` alone, so that the page stays still. @param {HTMLElement} box @param {string} selector */
function reveal(box, selector) {
  const target = box.querySelector(selector);
  if (!(target instanceof HTMLElement)) return;
  const top = target.offsetTop - box.scrollTop;
  if (top < 0 || top > box.clientHeight - 30) box.scrollTop = target.offsetTop - box.clientHeight / 2;
  const [inner, outer] = [target.getBoundingClientRect(), box.getBoundingClientRect()];
  if (inner.left < outer.left || inner.right > outer.right) box.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
}

/** @param {HTMLElement} list @param {string[]} lines @param {(line: string, i: number) => boolean} isNew */
function fill(list, lines, isNew) {
  list.replaceChildren(...lines.map((line, i) => element("li", { className: isNew(line, i) ? "changed" : "" }, line)));
  if (list.parentElement) reveal(list.parentElement, ".changed");
}

/**
 * Fills `root`, starting at the step `first`. The arrow keys step until `root` is filled again.
 * @param {HTMLElement} root
 * @param {Scenes} data
 * @param {number} [first]
 * @param {(step: number) => void} [onStep]
 */
export function stepper(root, data, first = 0, onStep = () => {}) {
  const { steps, phrases } = data;
  if (!steps.length) {
    root.replaceChildren(element("p", { id: "ending" }, ...prose(["There are no steps.", ...data.ending].join(" "))));
    return;
  }
  const last = steps.length - 1;
  /** @param {string} id @param {string} text @param {string} ariaLabel @param {() => void} onclick */
  const button = (id, text, ariaLabel, onclick) => element("button", { id, ariaLabel, onclick }, text);
  /** @param {string} area @param {string} title @param {Node[]} children */
  const section = (area, title, ...children) => {
    const made = element("section", { tabIndex: 0 }, ...(title ? [element("h2", {}, title)] : []), ...children);
    made.style.gridArea = area;
    return made;
  };
  const buttons = [
    button("first", "«", "First step", () => show(0)),
    button("back", "←", "Step back", () => move(-1)),
    button("next", "→", "Next step", () => move(1)),
    button("last", "»", "Last step", () => show(last)),
  ];
  const slider = element("input", { id: "slider", type: "range", min: "0", max: `${last}`, ariaLabel: "Step" });
  const fold = element("input", { id: "fold", type: "checkbox", checked: steps.length > FOLD_FROM });
  const choice = element("select", { id: "phrase", ariaLabel: "Definition", hidden: phrases.length < 2 });
  choice.append(...phrases.map(({ title }) => element("option", {}, title)));
  const [count, source, hover, rule] = [
    element("span", { id: "count" }),
    element("pre", { id: "source" }),
    element("p", { id: "hover" }),
    element("h2", { id: "rule" }),
  ];
  const [sentence, unifier, ending] = ["sentence", "unifier", "ending"].map((id) => element("p", { id }));
  const [pictures, statement, derivation] = ["pictures", "statement", "derivation"].map((id) => element("div", { id }));
  const [gamma, sigma, equations] = ["gamma", "substitution", "equations"].map((id) => element("ol", { id }));
  const proof = section("proof", "The derivation so far", derivation);
  const about = element("span", { id: "about" }, data.about);
  const folding = element("label", {}, fold, " fold trivial steps");
  const view = element(
    "div",
    { className: "stepper" },
    element("nav", { ariaLabel: "Steps" }, ...buttons, slider, count, choice, folding, about),
    Object.assign(section("program", "Program", source, hover), { id: "program" }),
    Object.assign(section("step", "", rule, sentence, unifier, ending, pictures, statement), { id: "step", ariaLive: "polite" }),
    section("gamma", "Names in scope (Γ)", gamma),
    section("sigma", "Solved so far (σ)", sigma),
    proof,
    section("equations", "Equations", equations),
  );
  let [shown, phrase] = [0, -1];

  /** @param {string} name @param {Range} range */
  function mark(name, [start, end]) {
    [...source.children].forEach((segment, i) => segment.classList.toggle(name, start <= i && i < end));
  }

  /** @param {number} segment */
  function point(segment) {
    const around = phrases[phrase].nodes.filter(({ range }) => range[0] <= segment && segment < range[1]);
    const innermost = around.sort((a, b) => a.range[1] - a.range[0] - (b.range[1] - b.range[0])).at(0);
    mark("pointed", innermost?.range ?? [0, 0]);
    hover.textContent = innermost?.text ?? "";
  }

  /** @param {number} by */
  function move(by) {
    let to = shown + by;
    while (fold.checked && 0 < to && to < last && steps[to].trivial) to += by;
    show(to);
  }

  /** @param {Step} step */
  function showDerivation(step) {
    const types = new Map(steps.slice(0, shown + 1).flatMap((s) => (s.phrase === phrase ? s.types : [])));
    derivation.replaceChildren();
    const premises = [derivation]; // at each depth, where the next judgment goes
    phrases[phrase].rows.forEach((row, i) => {
      const text = `⊢ ${row.text} ${types.get(i) ?? ": ?"} `;
      const conclusion = element("span", { className: i === step.row ? "current" : "" }, text, element("small", {}, row.rule));
      premises[row.depth + 1] = element("div", {});
      premises[row.depth].append(element("div", { className: "proof", hidden: row.from > step.index }, premises[row.depth + 1], conclusion));
    });
    reveal(proof, ".current");
  }

  /** @param {number} number */
  function show(number) {
    shown = Math.max(0, Math.min(last, number));
    const step = steps[shown];
    if (step.phrase !== phrase) {
      phrase = choice.selectedIndex = step.phrase;
      hover.textContent = "";
      source.replaceChildren(
        ...phrases[phrase].segments.map((text, i) => element("span", { onmouseover: () => point(i), onclick: () => point(i) }, text)),
      );
    }
    const before = shown && steps[shown - 1].phrase === phrase ? steps[shown - 1].clauses : [];
    view.dataset.moment = shown === last && data.failed ? "failed" : step.moment;
    mark("current", step.range);
    mark("subject", step.subject);
    slider.value = `${shown}`;
    count.textContent = `${shown + 1} of ${steps.length}`;
    rule.textContent = `${step.rule}: ${MOMENTS[step.moment] ?? step.action}`;
    sentence.replaceChildren(...prose(step.sentence));
    unifier.textContent = step.unifier && `unifier [${step.unifier}]`;
    ending.hidden = shown < last;
    pictures.replaceChildren(...step.pictures.flatMap((side, i) => (i ? ["=", drawn(side)] : [drawn(side)])));
    const premises = step.statement?.[0].map((text) => element("span", {}, text)) ?? [];
    statement.replaceChildren(...(step.statement ? [element("div", {}, ...premises), step.statement[1]] : []));
    fill(gamma, step.gamma, (line) => line.startsWith(`${step.name} : `));
    fill(sigma, step.clauses, (line) => !before.includes(line));
    fill(equations, step.equations, (_, i) => i === 0 && step.pictures.length > 0 && !step.trivial);
    showDerivation(step);
    reveal(source, step.subject[1] ? ".subject" : ".current");
    buttons.forEach((each, i) => (each.disabled = shown === (i < 2 ? 0 : last)));
    onStep(shown);
  }

  /** @type {Record<string, (() => void) | undefined>} */
  const keys = { Home: () => show(0), ArrowLeft: () => move(-1), ArrowRight: () => move(1), End: () => show(last) };
  document.onkeydown = (event) => {
    const isTaken = event.target instanceof Element && event.target.closest("select, input:not(#fold), [contenteditable]");
    if (!keys[event.key] || isTaken || !view.offsetParent || event.altKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key]?.();
  };
  slider.oninput = () => show(slider.valueAsNumber);
  choice.onchange = () => show(steps.findIndex((step) => step.phrase === choice.selectedIndex));
  source.onmouseleave = () => point(-1);
  ending.replaceChildren(...(data.failed ? prose(data.ending.join(" ")) : [element("code", {}, data.ending.join("\n"))]));
  root.replaceChildren(view);
  show(first);
}
