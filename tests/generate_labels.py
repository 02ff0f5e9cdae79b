"""Seeded random ML definitions with labels. Each call is a guess, so many are ill typed."""

import random

PARAMETERS = ["~a", "~b", "?c", "?(d = 4)", "?(e = 5)", "x", "y", "z"]
READS = {"?c": "Option.value c ~default:3"}
ARGUMENTS = ["~a:6", "~b:7", "~c:8", "?c:None", "?d:(Some 9)", "~d:1", "~e:2", "0", "1", "2"]


def program(seed):
    chance = random.Random(seed)
    parameters = chance.sample(PARAMETERS, chance.randint(1, 5))
    names = [p.strip("~?(")[0] for p in parameters]
    parts = [READS.get(parameter, name) for parameter, name in zip(parameters, names)]
    body = chance.choice([f"({', '.join(parts)})", f"[{'; '.join(parts)}]"])
    fitting = [a for a in ARGUMENTS if a[1:2] in names] + ["0"] * len({*"xyz"} & {*names})

    def arguments():
        pool = fitting if fitting and chance.random() < 0.85 else ARGUMENTS
        chosen = chance.sample(pool, chance.randint(1, min(len(pool), len(names))))
        return " ".join(chosen)

    uses = [
        f"let g = f {arguments()}",
        f"let g = f {arguments()}\nlet h = g {arguments()}",
        f"let g = f {' '.join(['1'] * sum(p[0] != '?' for p in parameters))}",
        f"let g = List.map (f {arguments()}) [1]",
        "let g = List.map f [1]",
        f"let rec g ?(n = 0) ~k () = if n > 1 then f {arguments()} else g ~k ~n:(n + k) ()",
    ]
    return f"let f {' '.join(parameters)} = {body}\n{chance.choice(uses)}\n"
