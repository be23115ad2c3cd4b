"""Random texts that follow the rules of isl's own parser, whatever they may mean."""

COMPARISONS = ["<=", ">=", "<", ">", "=", "!=", "<=", ">="]
ORDERS = ["<<", "<<=", ">>", ">>="]


class Grammar:
    """Each method is one rule. ``budget`` bounds the costly ones, so that isl stays quick."""

    def __init__(self, rng):
        self.rng, self.names, self.budget = rng, ["n"], rng.randint(1, 5)

    def may(self, chance):
        if self.budget > 0 and self.rng.random() < chance:
            self.budget -= 1
            return True
        return False

    def number(self):
        return self.rng.choice(["1", "2", "2", "3", "3", "4", "5", "7", "2^2"])

    def primary(self):
        rng = self.rng
        if self.may(0.15):
            a, b, m = self.sum(), self.sum(), self.number()
            return rng.choice(
                [
                    *(f"({a})", f"[{a}]", f"floor({a})", f"ceil({a})"),
                    *(f"floord({a}, {m})", f"ceild({a}, {m})", f"min({a}, {b})", f"max({a}, {b})"),
                    f"{rng.choice(['min', 'max'])}({a}, {m}, {b})",
                ]
            )
        if rng.random() < 0.3:
            return self.number() + rng.choice([" * ", "*", " * -"]) + self.factor()
        if rng.random() < 0.15:
            return self.number() + rng.choice(["", " "]) + rng.choice(self.names) + self.suffix()
        return rng.choice([*self.names, *self.names, self.number()])

    def suffix(self):
        rng = self.rng
        if self.may(0.15):
            return f" {rng.choice(['mod', '%'])} {self.number()}"
        product = f" * {rng.choice(['', '-'])}{self.number()}" * rng.choice([0, 0, 0, 0, 0, 1, 2])
        fraction = f"/{self.number()}" * (rng.random() < 0.2)
        return product + fraction + f" // {self.number()}" * self.may(0.1)

    def factor(self):
        return self.primary() + self.suffix()

    def sum(self):
        rng = self.rng
        text = rng.choice(["", "", "", "-", "- -"]) + self.factor()
        while rng.random() < 0.3:
            text += rng.choice([" + ", " - ", " + -", " - -"]) + self.factor()
        return text

    def chain(self, first=1):
        rng = self.rng
        if self.may(0.1):
            sides = (", ".join(self.sum() for _ in range(first)) for _ in range(2))
            return f" {rng.choice(ORDERS)} ".join(sides)
        text = ", ".join(self.sum() for _ in range(first))
        for _ in range(rng.choice([1, 1, 1, 2])):
            text += f" {rng.choice(COMPARISONS)} {self.sum()}"
        return text

    def conjunct(self):
        rng = self.rng
        if self.may(0.1):
            return f"({self.formula()})"
        if self.may(0.1):
            name = f"a{len(self.names)}"
            value = f" = {self.value()}" * (rng.random() < 0.6)
            self.names.append(name)
            body = self.formula()
            self.names.pop()
            return f"exists ({name}{value} : -3 <= {name} <= 3 and {body})"
        return self.chain(rng.choice([1, 1, 1, 2]))

    def formula(self):
        text = "not " * self.may(0.15) + self.conjunct()
        while self.may(0.3):
            text += self.rng.choice([" and ", " or ", " and not "]) + self.conjunct()
        return text + (f" implies {self.conjunct()}" if self.may(0.05) else "")

    def value(self):
        if self.may(0.15):
            return f"{self.chain()} ? {self.value()} : {self.value()}"
        return self.sum()

    def piece(self):
        rng = self.rng
        if self.may(0.15):
            return f"({self.piecewise()})" + rng.choice(["", " + 1", " mod 2", "/2"])
        text = self.value()
        kind = rng.random()
        if kind < 0.4:
            return f"{text} : {self.chain()}" + f" or {self.conjunct()}" * self.may(0.2)
        return f"{text}:{self.sum()}" if kind < 0.5 else text

    def piecewise(self):
        return "; ".join(self.piece() for _ in range(1 + self.may(0.5) + self.may(0.2)))

    def place(self, name):
        kind = self.rng.random()
        if kind < 0.15:
            return self.rng.choice(["*", ":", f":{self.sum()}", f"{self.sum()}:"])
        if kind < 0.3:
            return f"({self.piecewise()})"
        text = f"{name} = ({self.piecewise()})" if kind < 0.45 else name
        self.names.append(name)
        return text

    def text(self):
        rng = self.rng
        self.names.append("i")
        places = rng.choice([", ", ", ", "]["]).join(["i", self.place("j")])
        text = f"[n] -> {{ S[{places}] : {self.formula()} }}"
        cut = rng.randrange(len(text))
        return text[:cut] + "\\\n" * (rng.random() < 0.1) + text[cut:]
