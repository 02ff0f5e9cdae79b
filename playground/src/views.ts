// hm's answers as elements. Every string goes in as text.
import { element } from "../../hm/explanation/page/stepper.js";
import type { Answers, Fix } from "./engine";

export function checked({ types, problems }: Answers["check"], apply: (fix: Fix) => void): HTMLElement[] {
  return [
    ...problems.flatMap((problem) => [
      element("pre", { className: problem.severity }, problem.rendered),
      ...problem.fixes.map((fix) => element("button", { className: "fix", onclick: () => apply(fix) }, `Fix: ${fix.message}`)),
    ]),
    element("pre", { id: "types" }, types),
  ];
}

export function compared({ rows, commentary }: Answers["compare"]): HTMLElement[] {
  const lines = rows.map((cells) => element("tr", { className: cells[1] }, ...cells.map((cell) => element("td", {}, cell))));
  return [element("table", { ariaLabel: "Each mode's verdict" }, ...lines), element("pre", { id: "commentary" }, commentary)];
}
