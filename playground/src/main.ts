// Keeps the controls, the link and the answer in step with each other.
import { element, stepper } from "../../hm/explanation/page/stepper.js";
import { Editor } from "./editor";
import { Engine, type Answers, type Question, type Status } from "./engine";
import EXAMPLES from "./examples.json";
import { ALGORITHMS, BLANK, fragment, MODES, opened, saved, SYNTAXES, type State, type View } from "./link";
import { cards, checked, compared, guessed, unified, type Source } from "./views";

const PAUSE = 150; // ms without a key, before the text is checked
const AT_THE_CURSOR = 0; // as a step
const LAST_STEP = 999999;
const MEANINGS: Record<string, string> = {
  checked: "every parameter needs a type",
  mono: "no name is polymorphic",
  poly: "only values are polymorphic",
  relaxed: "as in OCaml",
  unrestricted: "every let is polymorphic (unsafe)",
  w: "solve as you go",
  constraints: "collect, then solve",
  inline: "copy each definition",
};
const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const [output, guide, status] = ["output", "guide", "status"].map((id) => byId(id));
const [syntax, mode, algorithm] = ["syntax", "mode", "algorithm"].map((id) => byId<HTMLSelectElement>(id));
const [stop, progress, guess] = [byId("stop"), byId<HTMLProgressElement>("progress"), byId<HTMLInputElement>("guess")];
const tabs = [...byId("views").querySelectorAll("button")];

let [view, step, turn, embed, timer]: [View, number, number, number, number | undefined] = ["check", 1, 0, 0, undefined];
let aside = "a -> Maybe b = [c] -> c\nb = Int\n"; // the equations while the program is in the editor, or the other way about
const engine = new Engine(showStatus);
const editor = new Editor(byId("editor"), edited, async (offset) =>
  view === "guess" || view === "unify" ? null : (await engine.ask("hover", { ...question(), offset })).value,
);
const textOf = (example: (typeof EXAMPLES)[number], name: string): string => (example.programs as Record<string, string>)[name || "ml"];
const shownExample = (): number => EXAMPLES.findIndex((each) => Object.values(each.programs).includes(editor.text) && each.view === view);
const examples = EXAMPLES.map((example) => element("button", { onclick: () => openExample(example) }, example.title));

/** It is a page of its own in the history, so that Back undoes it. */
function openExample(example: (typeof EXAMPLES)[number]): void {
  const state = { ...BLANK, syntax: syntax.value, program: textOf(example, syntax.value), view: example.view as View };
  remember();
  history.pushState(null, "", fragment(state));
  load(state);
}

function showStatus(now: Status): void {
  progress.hidden = typeof now === "string";
  if (typeof now !== "string") progress.value = now.loading;
  stop.hidden = now !== "busy" || view === "check";
  status.textContent = typeof now === "string" ? { busy: "", idle: "", failed: "Could not load" }[now] : "Loading";
}

function question(): Question {
  return { text: editor.text, syntax: syntax.value, mode: mode.value, algorithm: algorithm.value, guess: guess.value, offset: editor.cursor };
}

function link(more: Partial<State> = {}): string {
  const [cursor, choices] = [view === "explain" ? editor.cursor : 0, { syntax: syntax.value, mode: mode.value, algorithm: algorithm.value }];
  return fragment({ program: editor.text, ...choices, view, step: step || 1, cursor, embed, ...more });
}

function remember(): void {
  history.replaceState(null, "", link());
  byId<HTMLAnchorElement>("whole").href = link({ embed: 0 });
}

/** A program runs only when asked to, so an edit goes back to its types. */
function edited(): void {
  [view, step] = [view === "run" ? "check" : view, AT_THE_CURSOR];
  if (!embed && view !== "unify") saved(link());
  turn += 1;
  output.ariaBusy = "true";
  clearTimeout(timer);
  timer = window.setTimeout(refresh, PAUSE);
}

async function refresh(): Promise<void> {
  clearTimeout(timer);
  const [own, example, asked] = [(turn += 1), shownExample(), question()];
  const source: Source = { apply: (fix) => editor.apply(fix, asked.text), point: (range) => editor.point(range), select: (range) => editor.select(range) };
  const printed = element("pre", { id: "printed" });
  Object.assign(document.body.dataset, { view, embed });
  tabs.forEach((tab) => (tab.ariaPressed = `${tab.value === view}`));
  examples.forEach((button, i) => (button.ariaPressed = `${i === example}`));
  guide.textContent = EXAMPLES[example]?.guide ?? (view === "unify" ? "Write equations between types, one on each line." : "");
  output.ariaBusy = "true";
  editor.point();
  remember();

  async function ask<Kind extends View>(kind: Kind, show: (value: Answers[Kind]) => Node[] | undefined): Promise<void> {
    const { value, problems, refusal } = await engine.ask(kind, asked, (text) => printed.append(text));
    if (own !== turn) return;
    const failure = problems ? cards(problems, source) : refusal ? [element("p", { id: "refusal" }, refusal)] : undefined;
    const shown = value === undefined ? failure : show(value);
    if (kind !== view) return;
    if (shown) output.replaceChildren(...(kind === "run" ? [printed] : []), ...shown);
    output.ariaBusy = "false";
  }

  if (view === "unify" || view === "guess") editor.mark([], view === "unify" ? "" : syntax.value || "ml");
  else {
    await ask("check", (value) => {
      editor.mark(value.problems, value.syntax);
      syntax.options[0].text = syntax.value ? "any" : `any (${value.syntax})`;
      const why = [
        element("button", { id: "why", onclick: () => turnTo("explain", LAST_STEP) }, "Where does inference stop?"),
        element("button", { onclick: () => turnTo("compare") }, "Would another mode accept it?"),
      ];
      return checked(value, source, why);
    });
  }
  if (own !== turn) return;
  if (view === "compare") await ask(view, (value) => compared(value, MEANINGS, source));
  else if (view === "unify") await ask(view, unified);
  else if (view === "guess" && asked.guess.trim()) await ask(view, guessed);
  else if (view === "explain") await ask(view, showSteps);
  else if (view !== "check") {
    output.replaceChildren(printed);
    if (view === "guess") output.ariaBusy = "false";
    else await ask(view, (value) => [element("pre", {}, value.summary), ...cards(value.problems, source)]);
  }
}

/** The stepper fills the answer itself. */
function showSteps(scenes: Answers["explain"]): undefined {
  stepper(output, scenes, step === AT_THE_CURSOR ? scenes.start : step - 1, (index) => {
    const [from, to] = scenes.steps[index].place;
    step = index + 1;
    editor.point({ from, to });
    clearTimeout(timer); // browsers limit how often the address may change
    timer = window.setTimeout(remember, PAUSE);
  });
}

function turnTo(next: View, first = AT_THE_CURSOR): void {
  if ((view === "unify") !== (next === "unify")) {
    const text = aside;
    aside = editor.text;
    editor.load(text, 0);
  }
  [view, step] = [next, first];
  void refresh();
}

function load(state: State): void {
  if ((view === "unify") !== (state.view === "unify") && editor.text) aside = editor.text;
  editor.load(state.program, state.cursor);
  [syntax.value, mode.value, algorithm.value, guess.value] = [state.syntax, state.mode, state.algorithm, ""];
  [view, step, embed] = [state.view, state.step, state.embed];
  void refresh();
}

function follow(): void {
  const hash = location.hash.length > 1 ? location.hash : saved();
  const state = hash ? opened(hash) : { ...BLANK, program: textOf(EXAMPLES[0], "") };
  if (typeof state !== "string" && state.view === "unify" && !editor.text) aside = textOf(EXAMPLES[0], "");
  if (typeof state !== "string") return load(hash === location.hash ? state : { ...state, view: "check" });
  guide.textContent = state;
  showStatus("idle");
}

async function copy(text: string): Promise<void> {
  remember();
  try {
    await navigator.clipboard.writeText(text);
    status.textContent = "Copied";
  } catch {
    guide.textContent = `Copy this: ${text}`;
  }
}

const address = (more: Partial<State>): string => new URL(link(more), location.href).href;
const explained = (name: string): HTMLOptionElement => element("option", { value: name }, `${name}: ${MEANINGS[name]}`);
byId("unloaded").remove();
syntax.append(...SYNTAXES.map((name) => element("option", {}, name)));
mode.append(...MODES.map(explained));
algorithm.append(...ALGORITHMS.map(explained));
mode.value = BLANK.mode;
byId("examples").append(...examples);
for (const tab of tabs) tab.onclick = () => turnTo(tab.value as View);
mode.onchange = algorithm.onchange = () => ((step = 1), refresh());
syntax.onchange = () => (shownExample() < 0 ? void refresh() : openExample(EXAMPLES[shownExample()]));
byId("guessing").onsubmit = (event) => (event.preventDefault(), refresh());
stop.onclick = () => engine.stop();
byId("share").onclick = () => copy(address({}));
byId("embed").onclick = () => copy(`<iframe src="${address({ embed: 1 }).replaceAll("&", "&amp;")}" width="100%" height="360" title="hm"></iframe>`);
window.onhashchange = follow;
follow();
