// hm's answers as elements. Every string goes in as text.
import { element, prose } from "../../hm/explanation/page/stepper.js";
import type { Answers, Fix, Problem, Range, Remark } from "./engine";

/** What an answer can do to the editor. */
export interface Source { apply(fix: Fix): void; point(range?: Range): void; select(range: Range): void }

/** A quotation that lights up its place in the editor, and selects it when it is clicked. */
function quoted(remark: Remark, source: Source): HTMLElement[] {
  const [enter, leave] = [(): void => source.point(remark), (): void => source.point()];
  const events = { onmouseenter: enter, onfocus: enter, onmouseleave: leave, onblur: leave, onclick: () => source.select(remark) };
  return remark.to ? [element("button", { className: "place", title: "Show it in the program", ...events }, remark.quote || "here")] : [];
}

export function cards(problems: Problem[], source: Source): HTMLElement[] {
  return problems.map((problem) =>
    element(
      "section",
      { className: problem.severity },
      element("h2", {}, problem.severity === "error" ? "Error " : "Warning ", ...quoted(problem, source)),
      element("p", {}, ...prose(problem.message)),
      element("ul", {}, ...problem.labels.map((label) => element("li", {}, ...quoted(label, source), " ", ...prose(label.message)))),
      ...problem.notes.map((note) => element("p", { className: "note" }, ...prose(note))),
      ...problem.fixes.map((fix) => element("button", { className: "fix", onclick: () => source.apply(fix) }, "Fix: ", ...prose(fix.message))),
    ),
  );
}

/** `why` leads on from a type error to the views that explain it. */
export function checked({ types, problems, isIllTyped }: Answers["check"], source: Source, why: HTMLElement[]): HTMLElement[] {
  return [...cards(problems, source), ...(isIllTyped ? [element("p", { id: "further" }, ...why)] : []), element("pre", { id: "types" }, types)];
}

function table(id: string, [heading, ...rows]: string[][]): HTMLElement[] {
  const line = (tag: "th" | "td", cells: string[]): HTMLElement => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  return heading ? [element("table", { id }, line("th", heading), ...rows.map((cells) => line("td", cells)))] : [];
}

const sentences = (said: string[]): HTMLElement[] => said.map((each) => element("p", {}, ...prose(each)));

export function compared(answer: Answers["compare"], meanings: Record<string, string>, source: Source): HTMLElement[] {
  const rows = answer.rows.map(([mode, verdict, said]) =>
    element(
      "section",
      { className: verdict },
      element("h2", {}, `${mode} ${verdict} `, element("small", {}, meanings[mode])),
      verdict === "accepts" ? element("pre", {}, said) : element("p", {}, ...prose(said)),
    ),
  );
  const commentary = element("div", { id: "commentary" }, ...table("schemes", answer.schemes), ...sentences(answer.reasons), ...cards(answer.problems, source));
  return [...rows, commentary];
}

export function unified({ said, answer, moves }: Answers["unify"]): HTMLElement[] {
  return [...sentences(said), element("pre", { id: "unifier-found" }, answer), ...table("moves", moves)];
}

const VERDICTS: Record<string, string> = { principal: "Right", instance: "Too specific", "too-general": "Too general", wrong: "Wrong", "ill-typed": "No type" };

/** Where the two types differ would give the answer away, so it waits for a click. */
export function guessed({ verdict, said: [meaning, ...more], sides }: Answers["guess"]): HTMLElement[] {
  const lines = sides.map((pieces, i) =>
    element("pre", {}, i ? "principal  " : "yours      ", ...pieces.map(([text, differs]) => (differs ? element("mark", {}, text) : text))),
  );
  const difference = element("details", { hidden: !more.length }, element("summary", {}, "Show where they differ"), ...lines, ...sentences(more));
  const className = verdict === "principal" ? "accepts" : "rejects";
  return [element("section", { className }, element("h2", { id: "verdict" }, VERDICTS[verdict]), ...sentences([meaning]), difference)];
}
