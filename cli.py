"""The `hm` command: read arguments, call the library, print."""

import copy
import enum
import gc
import os
import sys
from collections.abc import Callable
from functools import partial, reduce
from pathlib import Path
from typing import Annotated, Any, NoReturn, TypeVar

import typer

import hm
import parser
from hm import Algorithm, Mode
from hm.base.text import harmless
from hm.teaching.tasks import Part, Task
from hm.terminal import actions, workers
from hm.terminal.batch import Batch, Surroundings
from hm.terminal.console import Console, looks_like_a_program, read_file
from hm.terminal.inputs import expanded
from hm.terminal.jobs import Job
from parser.registry import Syntax
from parser.written_types import read_assumption

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

_T = TypeVar("_T")

Files = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[FILE]...", help="Programs, or folders of them; standard input if none."
    ),
]
Text = Annotated[
    list[str] | None,
    typer.Option("-e", metavar="TEXT", help="Read this text as a program; repeat it for several."),
]
SyntaxOption = Annotated[
    Syntax | None, typer.Option(help="Default: by the extension, else by the text.")
]
TypeSyntax = Annotated[
    Syntax | None,
    typer.Option(help="The notation of the types. Default: the first that can read them."),
]
ModeOption = Annotated[Mode, typer.Option(help="What let generalizes.")]
AlgorithmOption = Annotated[Algorithm, typer.Option(help="How equations are solved.")]
Json = Annotated[bool, typer.Option("--json", help="Print each report as one line of JSON.")]
MaxSteps = Annotated[
    int, typer.Option(min=1, metavar="N", help="Stop a run after this many steps.")
]

Assume = Annotated[
    list[str] | None,
    typer.Option(metavar="'NAME : TYPE'", help="Give a free name a type; repeat it."),
]

Jobs = Annotated[
    int | None,
    typer.Option(
        "--jobs", "-j", min=1, metavar="N", help="Processes for many files. Default: one a core."
    ),
]

Include = Annotated[
    list[str] | None,
    typer.Option("-I", metavar="FOLDER", help="Look for modules in this folder too; repeat it."),
]
Trusted = Annotated[
    list[str] | None,
    typer.Option(
        "--unchecked-module",
        metavar="NAME",
        help="Let this module's names fit every use; repeat it.",
    ),
]

LIMITS = hm.Limits()


class Format(enum.StrEnum):
    TEXT = "text"
    LATEX = "latex"
    BUSSPROOFS = "bussproofs"
    HTML = "html"


class Show(enum.StrEnum):
    STEPS = "steps"
    DERIVATION = "derivation"
    CONSTRAINTS = "constraints"


class Sheet(enum.StrEnum):
    LATEX = "latex"
    HTML = "html"


Output = Annotated[
    Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write to this file.")
]
_FORMATS = {".tex": Format.LATEX, ".html": Format.HTML, ".htm": Format.HTML}
_NOT_TEXT = ".pdf .ps .eps .dvi .png .jpg .jpeg .gif .svg .doc .docx .odt .pptx".split()


def _inputs(files: list[str] | None, texts: list[str] | None) -> list[tuple[str, str | None]]:
    inputs: list[tuple[str, str | None]] = [
        (f, None) for name in files or () for f in expanded(name, parser)
    ]
    for number, text in enumerate(texts or (), 1):
        inputs.append((f"<text {number}>" if number > 1 else "<text>", text))
    if not inputs and sys.stdin.isatty():
        Console().complain("reading a program from the terminal; end it with Ctrl-D")
    return inputs or [("<stdin>", None)]


def _each(
    batch: Batch, jobs: int | None = 1, finish: Callable[[list[object]], None] = lambda _: None
) -> NoReturn:
    """Do every input, however the others fare, and exit with the worst status."""
    console, reads_stdin = Console(), any(file == "-" for file, _ in batch.inputs)
    batch = batch._replace(syntax=batch.syntax and str(batch.syntax))
    outcomes = list(workers.each(console, batch, 1 if reads_stdin else jobs or workers.cores()))
    console.clear()
    finish([summary for _, summary in outcomes])
    console.summarize(statuses := [status for status, _ in outcomes])
    raise typer.Exit(max(statuses))


def _around(mode: Mode, include: list[str] | None, trusted: list[str] | None) -> Surroundings:
    for folder in include or ():
        if not os.path.isdir(folder):
            raise typer.BadParameter(f"`{harmless(folder)}` is not a folder", param_hint="-I")
    return Surroundings(mode, include or (), trusted or ())


def _assumed(assume: list[str] | None) -> list[hm.tree.Assumption]:
    read = [_alone(read_assumption, each, None, "--assume", 2) for each in assume or ()]
    _say_how_read(*[notation for _, notation in read])
    return [assumption for assumption, _ in read]


def _alone(
    read: Callable[[str, Syntax | None], _T],
    text: str,
    syntax: Syntax | None,
    name: str,
    status: int = 1,
) -> _T:
    """What an argument writes, or else its error and the end."""
    try:
        return read(text, syntax)
    except hm.Error as error:
        Console().diagnose(error.diagnostics, text, f"<{name.lstrip('-')}>")
        raise typer.Exit(status) from None


def _check_pairing(algorithm: Algorithm, modes: list[Mode]) -> None:
    if algorithm is Algorithm.INLINE and modes == [Mode.RELAXED]:
        raise typer.BadParameter("the algorithm inline has no mode relaxed", param_hint="--mode")


def _format_of(output: Path | None) -> Format:
    if output and output.suffix.lower() in _NOT_TEXT:
        advice = "write a .tex file and run pdflatex on it, or write an .html file"
        raise typer.BadParameter(
            f"hm cannot write {output.suffix} files; {advice}", param_hint="-o"
        )
    return _FORMATS.get(output.suffix.lower() if output else "", Format.TEXT)


def _say_how_read(*notations: hm.Notation) -> None:
    for reading in dict.fromkeys(r for each in notations for r in getattr(each, "reading", ())):
        Console().complain(harmless(f"note: hm read {reading}"))


def _teach(code: str, has_program: bool) -> None:
    from parser.lessons import lessons  # few runs need it

    known = lessons()
    if has_program:
        raise typer.BadParameter("it takes a code and no program", param_hint="--explain")
    if code not in known:
        message = f"there is no code `{harmless(code)}`; the codes are {', '.join(sorted(known))}"
        raise typer.BadParameter(message, param_hint="--explain")
    Console().say(known[code])


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"hm {hm.__version__}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version."),
    ] = False,
) -> None:
    """Hindley-Milner type inference for OCaml, Standard ML, EOPL, PLAI and TAPL.

    \b
    Examples:
      hm infer -e 'proc (f) (f 11)'
      hm infer homework.ml --mode relaxed
      hm explain -e 'fun f x -> f (f x)'
    """


@app.command()
def infer(
    files: Files = None,
    texts: Text = None,
    syntax: SyntaxOption = None,
    mode: ModeOption = Mode.POLY,
    algorithm: AlgorithmOption = Algorithm.W,
    assume: Assume = None,
    as_json: Json = False,
    jobs: Jobs = None,
    include: Include = None,
    trusted: Trusted = None,
    explain: Annotated[
        str | None,
        typer.Option(metavar="CODE", help="Print the lesson for a code, such as not-polymorphic."),
    ] = None,
) -> None:
    """Print a program's type, or why it has none.

    \b
    Examples:
      hm infer -e 'proc (f) (f 11)'
      hm infer -e 'let twice f x = f (f x)'
      hm infer --mode relaxed --json a.ml b.ml
      hm infer --explain infinite-type
    """
    if explain is not None:
        return _teach(explain, has_program=bool(files or texts))
    _check_pairing(algorithm, [mode])
    action, around = partial(actions.infer, algorithm), _around(mode, include, trusted)
    inputs = _inputs(files, texts)
    _each(Batch(inputs, syntax, [mode], as_json, action, around, _assumed(assume), True), jobs)


@app.command()
def compare(
    files: Files = None,
    texts: Text = None,
    syntax: SyntaxOption = None,
    modes: Annotated[
        list[Mode] | None,
        typer.Option("--mode", help="A mode to compare; repeat it. Default: all."),
    ] = None,
    algorithm: AlgorithmOption = Algorithm.W,
    assume: Assume = None,
    max_steps: MaxSteps = LIMITS.run_steps,
    as_json: Json = False,
    jobs: Jobs = None,
    include: Include = None,
    trusted: Trusted = None,
) -> None:
    """Show which modes accept a program, and why.

    If only unrestricted does, run the program to see whether the others prevented a crash.

    \b
    Example:
      hm compare -e 'let id x = x in (id 1, id true)' --mode mono --mode poly
    """
    chosen, limits = list(dict.fromkeys(modes or Mode)), hm.Limits(run_steps=max_steps)
    _check_pairing(algorithm, chosen)
    action = partial(actions.compare, algorithm, limits)
    around, inputs = _around(Mode.RELAXED, include, trusted), _inputs(files, texts)
    _each(Batch(inputs, syntax, chosen, as_json, action, around, _assumed(assume)), jobs)


@app.command()
def run(
    files: Files = None,
    texts: Text = None,
    syntax: SyntaxOption = None,
    mode: ModeOption = Mode.POLY,
    unchecked: Annotated[bool, typer.Option("--unchecked", help="Skip the type checker.")] = False,
    max_steps: MaxSteps = LIMITS.run_steps,
    as_json: Json = False,
    jobs: Jobs = None,
    include: Include = None,
    trusted: Trusted = None,
) -> None:
    """Type-check a program, run it, and print its value.

    \b
    Examples:
      hm run -e 'List.map succ [1; 2]'
      hm run --unchecked -e '-(1, zero?(0))'
    """
    action = partial(actions.run, not unchecked, hm.Limits(run_steps=max_steps))
    around, blank = _around(mode, include, trusted), {"value": None, "output": ""}
    _each(Batch(_inputs(files, texts), syntax, [mode], as_json, action, around, blank=blank), jobs)


@app.command()
def explain(
    files: Files = None,
    texts: Text = None,
    syntax: SyntaxOption = None,
    mode: ModeOption = Mode.POLY,
    algorithm: AlgorithmOption = Algorithm.W,
    assume: Assume = None,
    tree: Annotated[
        bool, typer.Option("--tree", help="Print the derivation, not the steps.")
    ] = False,
    form: Annotated[
        Format | None,
        typer.Option(
            "--format",
            help="latex and bussproofs set the derivation; html steps through. "
            "Default: by the extension of -o, else text.",
        ),
    ] = None,
    definition: Annotated[
        str | None, typer.Option(metavar="NAME", help="Explain this definition alone.")
    ] = None,
    show: Annotated[
        Show | None,
        typer.Option(
            help="The steps, the derivation, or the derivation with its constraints. "
            "Default: the steps in text, the derivation in LaTeX."
        ),
    ] = None,
    output: Output = None,
    include: Include = None,
    trusted: Trusted = None,
) -> None:
    """Show the steps that infer a program's type.

    \b
    Examples:
      hm explain -e 'proc (f) (f 11)'
      hm explain --algorithm constraints -e 'proc(f)proc(x)-((f 3),(f x))'
      hm explain -o twice.html -e 'fun f x -> f (f x)'
    """
    from hm.explanation.narrator import left_out, retold

    by_name = _format_of(output)
    form, show = form or by_name, Show.DERIVATION if tree else show
    algorithm = Algorithm.CONSTRAINTS if show is Show.CONSTRAINTS else algorithm
    _check_pairing(algorithm, [mode])
    if (form, show) in ((Format.BUSSPROOFS, Show.STEPS), (Format.HTML, Show.CONSTRAINTS)):
        raise typer.BadParameter(f"the format {form} cannot show that", param_hint="--show")
    if (output or form is not Format.TEXT) and sum(
        len(expanded(f, parser)) for f in files or ()
    ) + len(texts or ()) > 1:
        raise typer.BadParameter("one document explains one input", param_hint="FILE")

    def action(job: Job, program: hm.Program) -> int:
        shown = hm.explain(program, mode=mode, algorithm=algorithm, definition=definition)
        shown = shown.with_constraints() if show is Show.CONSTRAINTS else shown
        documents: dict[Format, Callable[[], str]] = {
            Format.TEXT: partial(
                shown.text, job.console.columns, tree=show not in (None, Show.STEPS)
            ),
            Format.HTML: shown.html,
            Format.LATEX: partial(shown.latex, steps=show is Show.STEPS),
            Format.BUSSPROOFS: shown.bussproofs,
        }
        is_text = form is Format.TEXT and output is None
        diagnostics = (*(retold(shown) if is_text else shown.diagnostics), *left_out(shown))
        return job.deliver(documents[form](), output, diagnostics)

    around = _around(mode, include, trusted)
    _each(Batch(_inputs(files, texts), syntax, [mode], False, action, around, _assumed(assume)))


@app.command()
def check(
    files: Files = None,
    texts: Text = None,
    claimed: Annotated[
        str | None, typer.Option("--type", metavar="TYPE", help="Mark this type for the program.")
    ] = None,
    interface: Annotated[
        str | None, typer.Option(metavar="SPEC", help="Hold each file to the items in this file.")
    ] = None,
    syntax: SyntaxOption = None,
    mode: ModeOption = Mode.POLY,
    assume: Assume = None,
    as_json: Json = False,
    jobs: Jobs = None,
    include: Include = None,
    trusted: Trusted = None,
) -> None:
    """Mark a student's type, or hold a class's files to an interface.

    \b
    Examples:
      hm check -e 'fun x -> x + 1' --type "'a -> 'a"
      hm check --interface required.mli handed-in/
    """
    from hm.teaching.requirements import class_table
    from hm.terminal import marks

    if (claimed is None) == (interface is None):
        raise typer.BadParameter("give one of the two", param_hint="--type or --interface")
    around, inputs = _around(mode, include, trusted), _inputs(files, texts)
    batch = Batch(
        inputs,
        syntax,
        [mode],
        as_json,
        partial(marks.by_type, claimed or ""),
        around,
        _assumed(assume),
        True,
    )
    if interface is None:
        _each(batch._replace(blank={"verdict": "ill-typed"}), jobs)
    try:
        spec = hm.Source(interface, parser.decode(read_file(interface, LIMITS)))
        if own := syntax or parser.syntax_of(interface):
            marks.interface_of(spec, own, mode)
    except hm.Error as error:
        Console().diagnose(error.diagnostics, None, interface)
        raise typer.Exit(2) from None
    inputs = [
        (file, text)
        for file, text in inputs
        if file in (files or [file]) or text is not None or not _is_an_interface(file, interface)
    ] or inputs

    def summarize(rows: list[Any]) -> None:
        Console().say("" if as_json else "\n" + class_table([file for file, _ in inputs], rows))

    action = partial(marks.by_interface, spec)
    _each(batch._replace(inputs=inputs, action=action, blank={"items": []}), jobs, summarize)


def _is_an_interface(file: str, given: str) -> bool:
    return file.lower().endswith((".mli", ".sig")) or os.path.abspath(file) == os.path.abspath(
        given
    )


@app.command()
def sheet(
    files: Files = None,
    texts: Text = None,
    form: Annotated[
        Sheet | None, typer.Option("--format", help="Default: by the extension of -o, else latex.")
    ] = None,
    tasks: Annotated[
        list[Task] | None, typer.Option("--ask", help="What to ask for; repeat it. Default: type.")
    ] = None,
    part: Annotated[
        Part, typer.Option(help="The answers start on a page of their own.")
    ] = Part.BOTH,
    title: Annotated[str, typer.Option(metavar="TEXT")] = "Type inference",
    syntax: SyntaxOption = None,
    mode: ModeOption = Mode.POLY,
    assume: Assume = None,
    output: Output = None,
    include: Include = None,
    trusted: Trusted = None,
) -> None:
    """Make an exercise of each phrase of a file, with the answers apart.

    \b
    Examples:
      hm sheet examples/exercises.ml -o sheet.tex
      hm sheet examples/exercises.ml --ask constraints --part answers -o answers.html
    """
    from hm.explanation.documents import as_latex, as_page
    from hm.teaching import sheets

    is_a_page = (_format_of(output) is Format.HTML and form is None) or form is Sheet.HTML
    if len(inputs := _inputs(files, texts)) > 1:
        raise typer.BadParameter("one sheet is made from one input", param_hint="FILE")

    def action(job: Job, program: hm.Program) -> int:
        blocks = sheets.sheet(program, mode, [*dict.fromkeys(tasks or [Task.TYPE])], title, part)
        return job.deliver(as_page(blocks) if is_a_page else as_latex(blocks), output, ())

    around = _around(mode, include, trusted)
    _each(Batch(inputs, syntax, [mode], False, action, around, _assumed(assume)))


@app.command()
def unify(
    equations: Annotated[
        list[str],
        typer.Argument(
            metavar="'S = T'...", help="Equations, or - to read them from standard input."
        ),
    ],
    syntax: TypeSyntax = None,
    steps: Annotated[bool, typer.Option("--steps", help="Show each move first.")] = False,
    latex: Annotated[bool, typer.Option("--latex", help="Set the moves as a document.")] = False,
) -> None:
    """Print the most general unifier of some equations.

    \b
    Examples:
      hm unify 'X -> Y = Nat -> X'
      hm unify '(t1 -> t2) = (int -> t3)' 't3 = listof t1'
      hm unify --steps 'Maybe a ~ Maybe [b]'
    """
    from hm.explanation.unifying import unified

    console, text = Console(), ", ".join(equations)
    try:
        text = parser.decode(read_file("-", LIMITS)) if text == "-" else text
        parsed, notation = parser.parse_equations(text, syntax)
        _say_how_read(notation)
        shown = unified(parsed, notation, steps or latex)
        console.say(shown.latex() if latex else shown.text(console.columns))
        if shown.failure:
            raise shown.failure
    except hm.Error as error:
        console.diagnose(error.diagnostics, text, "<equations>")
        raise typer.Exit(1) from None


Written = Annotated[str, typer.Argument(metavar="SUBSTITUTION", help="Such as '[X ↦ Nat, Y ↦ X]'.")]


def _substitutions(syntax: Syntax | None, *texts: str) -> tuple[list[hm.Substitution], hm.Notation]:
    read = [_alone(parser.parse_substitution, each, syntax, "substitution") for each in texts]
    _say_how_read(*(notations := [notation for _, notation in read]))
    return [sigma for sigma, _ in read], max(notations, key=lambda each: hasattr(each, "reading"))


@app.command()
def apply(
    substitution: Written,
    subject: Annotated[str, typer.Argument(metavar="TYPE", help="Or a context, or a term.")],
    syntax: TypeSyntax = None,
) -> None:
    """Apply a substitution to a type, a context or a term. Its clauses apply simultaneously.

    \b
    Examples:
      hm apply '[X ↦ Bool, Y ↦ X -> X]' 'X -> Y'
      hm apply '[X ↦ Bool]' 'f : X -> Y ⊢ λx:X. f x'
    """
    from parser.substituting import applied

    (sigma,), notation = _substitutions(syntax, substitution)
    text, used = _alone(partial(applied, sigma, notation), subject, syntax, "type")
    _say_how_read(*used)
    Console().say(text)


@app.command()
def compose(
    substitutions: Annotated[
        list[str], typer.Argument(metavar="SUBSTITUTION...", help="Several, or one with ∘ in it.")
    ],
    syntax: TypeSyntax = None,
) -> None:
    """Compose substitutions. The result applies the last one first.

    \b
    Example:
      hm compose '[X ↦ Bool]' '[Y ↦ X -> X]'
    """
    every, notation = _substitutions(syntax, *substitutions)
    Console().say(reduce(hm.compose, every).text(notation))


@app.command()
def generality(sigma: Written, tau: Written, syntax: TypeSyntax = None) -> None:
    """Say whether one substitution is more general than another, and give the witness.

    \b
    Example:
      hm generality '[X ↦ Y]' '[X ↦ Nat, Y ↦ Nat]'
    """
    from hm.explanation.unifying import compared

    (first, second), notation = _substitutions(syntax, sigma, tau)
    Console().say(compared(first, second, notation))


@app.command()
def repl(
    syntax: Annotated[
        Syntax | None, typer.Option(help="Default: that of the first phrase which fits only one.")
    ] = None,
    mode: ModeOption = Mode.POLY,
    max_steps: MaxSteps = LIMITS.run_steps,
) -> None:
    """Type and run phrases one by one; :help lists the commands."""
    from hm.prompt.loop import loop
    from hm.prompt.session import Session

    loop(Session(syntax, parser, mode, hm.Limits(run_steps=max_steps), Console()))


@app.command()
def lsp(
    mode: ModeOption = Mode.POLY,
    stdio: Annotated[bool, typer.Option("--stdio", hidden=True)] = True,  # some editors pass it
) -> None:
    """Serve an editor on standard input and output, by the Language Server Protocol."""
    try:
        from hm.editor.requests import serve
    except ImportError as missing:
        if not (missing.name or "").startswith(("pygls", "lsprotocol")):
            raise
        Console().complain(
            "hm lsp needs the extra hm-infer[lsp]: in a clone of hm, run pip install '.[lsp]'"
        )
        raise typer.Exit(2) from None
    lessons = Path(parser.__file__).with_name("lessons.md")
    raise typer.Exit(serve(parser, mode, hm.__version__, str(lessons)))


def _narrowed(arguments: list[str]) -> typer.Typer:
    """`app` with only the command that is called, since Typer takes a millisecond to make each."""
    for command in app.registered_commands:
        if [getattr(command.callback, "__name__", "")] == arguments[:1]:
            narrow = copy.copy(app)
            narrow.registered_commands = [command]
            return narrow
    _suggest_a_command(arguments)
    return app


def _suggest_a_command(arguments: list[str]) -> None:
    """A call that starts with a program, or with a file, has left its command out."""
    first = arguments[0] if arguments else ""
    is_file = parser.syntax_of(first) or os.path.exists(first) or first == "-e"
    if is_file or (looks_like_a_program(first) and not first.startswith("--")):
        import shlex

        meant = shlex.join(["hm", "infer", *([] if is_file else ["-e"]), *arguments])
        Console().complain(harmless(f"hm: a command must come first. Did you mean: {meant}"))
        sys.exit(2)


def main() -> None:
    gc.freeze()  # what the imports made is there to stay, so the collector need not walk it
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:  # it was closed before hm started
            setattr(sys, name, Path(os.devnull).open("r+"))  # noqa: SIM115
    try:
        try:
            _narrowed(sys.argv[1:])(prog_name="hm")
        finally:
            gc.freeze()  # nor anything else, on the way out
            sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would flush again, and complain
        if not isinstance(error, BrokenPipeError):
            print(f"hm: cannot write the output: {error.strerror}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
