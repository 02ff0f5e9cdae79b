// A link's fragment. Links are published, so every version must go on opening: see docs/playground.md.

export const VIEWS = ["check", "compare", "explain", "run"] as const;
export type View = (typeof VIEWS)[number];
export interface State { program: string; syntax: string; mode: string; view: View; step: number; cursor: number }

declare const CHOICES: { syntaxes: string[]; modes: string[] };
export const { syntaxes: SYNTAXES, modes: MODES } = CHOICES;
export const BLANK: State = { program: "", syntax: "", mode: "poly", view: "check", step: 1, cursor: 0 };

export function fragment({ program, ...state }: State): string {
  const said = Object.entries(state).filter(([name, value]) => value !== BLANK[name as keyof State]);
  // The version is last, so that a link that was cut short is known to be.
  return `#${new URLSearchParams([...said.map(([name, value]) => [name, `${value}`]), ["program", program], ["v", "1"]])}`;
}

/** What a fragment holds, or a sentence on why it cannot be read. */
export function opened(hash: string): State | string {
  const fields = new URLSearchParams(hash.slice(1));
  const [version, program] = [fields.get("v"), fields.get("program")];
  if (version && version !== "1") return `This link has the format ${version}, which this playground does not know.`;
  if (!version || program === null) return "This link is not whole. It may have been cut short.";
  const allowed: [keyof State, (value: string) => boolean][] = [
    ["syntax", (value) => ["", ...SYNTAXES].includes(value)],
    ["mode", (value) => MODES.includes(value)],
    ["view", (value) => VIEWS.some((view) => view === value)],
    ["step", (value) => /^\d{1,9}$/.test(value)],
    ["cursor", (value) => /^\d{1,9}$/.test(value)],
  ];
  const read = (name: keyof State): string => fields.get(name) ?? `${BLANK[name]}`;
  const wrong = allowed.find(([name, isAllowed]) => !isAllowed(read(name)));
  if (wrong) return `This link names the ${wrong[0]} “${read(wrong[0])}”, and there is none such.`;
  return { program, syntax: read("syntax"), mode: read("mode"), view: read("view") as View, step: +read("step"), cursor: +read("cursor") };
}
