"""LaTeX source as a stream of tokens, without comments and with the document's own simple macros expanded."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...checker.errors import InputError
from .. import limits

_TOKEN = re.compile(
    r"""(?P<hidden> %[^\n]*\n?[ \t]* | \\verb\*?(?P<bar>[^a-zA-Z\s])[^\n]{0,200}?(?P=bar) | \\url\{[^{}\n]*\}
      | \\begin\{(?P<name>[vV]erbatim\*?|comment|lstlisting|minted)\}.*?(?:\\end\{(?P=name)\}|\Z) )
    | \\[a-zA-Z@]+ | \\. | \#\d | \s+ | [^\\%{}&\[\]()*\#\s]{1,100} | .""",
    re.VERBOSE | re.DOTALL,
)
_NEW = {r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareRobustCommand", r"\DeclareMathOperator"}
_NOT_SIMPLE = re.compile(r"\\(?:if|csname|expandafter|.*@)")
_SWITCH = re.compile(r"\\(\w+)(true|false)")
_PARAMETER = re.compile(r"#[1-9]")


class Macro(NamedTuple):
    arguments: int
    default: list[str] | None
    body: list[str]


def join(tokens: list[str]) -> str:
    """Return tokens as source text."""
    return "".join(token + " " if token[0] == "\\" and token[-1].isalpha() else token for token in tokens)


class Stream:
    """The tokens of a document. The empty string marks its end."""

    def __init__(self, text: str) -> None:
        self.line, self.file, self.imported = 1, "", False
        self.source = self._tokens(text)
        self.pending: list[str] = []
        self.suspended: list[tuple[int, str, bool, Iterator[str], list[str]]] = []
        self.macros: dict[str, Macro] = {}
        self.switches: dict[str, bool] = {}
        self.spent, self.allowed = 0, limits.MACRO_TOKENS + 2 * len(text)

    @property
    def place(self) -> str:
        return f"line {self.line}{self.file and f' of {self.file}'}"

    @property
    def open_files(self) -> list[str]:
        return [*(outer[1] for outer in self.suspended), self.file]

    def _tokens(self, text: str) -> Iterator[str]:
        for match in _TOKEN.finditer(text):
            token = match[0]
            self.line += token.count("\n")
            if not match["hidden"]:
                yield " " if token.isspace() else token

    def enter(self, file: str, text: str, *, imported: bool) -> None:
        """Read an included file next. It ends with a space, as each of its lines does."""
        self.suspended.append((self.line, self.file, self.imported, self.source, self.pending))
        self.line, self.file, self.imported, self.source, self.pending = 1, file, imported, self._tokens(text), []
        self.allowed += 2 * len(text)

    def leave(self) -> None:
        """Go back to the file that included this one."""
        self.line, self.file, self.imported, self.source, self.pending = self.suspended.pop()

    def raw(self) -> str:
        """Take the next token as it stands."""
        token = self.pending.pop() if self.pending else next(self.source, "")
        if not token and self.suspended:
            self.leave()
            return " "
        return token

    def text(self, tokens: list[str]) -> str:
        """Return tokens as text, with their macros expanded."""
        self.push([*tokens, "\0"])
        return join(list(iter(lambda: self.next() or "\0", "\0")))

    def push(self, tokens: list[str]) -> None:
        """Put tokens back, to be read next."""
        self._spend(len(tokens) + sum(map(len, tokens)) // 8)
        self.pending += reversed(tokens)

    def _spend(self, tokens: int) -> None:
        self.spent += tokens or 1
        limits.at_most(self.spent, self.allowed, "tokens from macros")

    def peek(self) -> str:
        """Skip spaces, and return the next token without taking it."""
        while (token := self.raw()) == " ":
            pass
        self.pending += [token] if token else []
        return token

    def skip(self, token: str) -> bool:
        """Take the next token if it is this one."""
        return self.peek() == token and bool(self.raw())

    def argument(self) -> list[str]:
        """Take a group in braces, a command or a single character."""
        if self.skip("{"):
            return self._until("}")
        token = self.raw()
        if token[:1] not in "\\#" and token[1:]:
            self.pending.append(token[1:])
            return [token[0]]
        return [token] if token else []

    def optional(self, brackets: str = "[]") -> list[str] | None:
        """Take an argument in brackets, if one follows."""
        return self._until(brackets[1]) if self.skip(brackets[0]) else None

    def _until(self, closing: str) -> list[str]:
        tokens: list[str] = []
        depth, line = 0, self.line
        while (token := self.raw()) != closing or depth:
            if not token:
                raise InputError(f"the '{closing}' is missing for an argument that opens on line {line}")
            depth += (token == "{") - (token == "}")
            tokens.append(token)
        return tokens

    def next(self) -> str:
        """Take the next token, after carrying out definitions and expanding macros."""
        while (token := self.raw()).startswith("\\"):
            if token in self.macros:
                self.expand(token)
            elif token in _NEW or token in (r"\newenvironment", r"\renewenvironment"):
                self._new_command(token)
            elif token in (r"\def", r"\gdef", r"\edef"):
                self._def()
            elif token == r"\let":
                name = join(self.argument()).strip()
                self.skip("=")
                value = self.argument()
                self._define(name, self.macros.get("".join(value), Macro(0, None, value)))
            elif token == r"\newif":
                self.switches["".join(self.argument())] = False
            elif (switch := _SWITCH.fullmatch(token)) and rf"\if{switch[1]}" in self.switches:
                self.switches[rf"\if{switch[1]}"] = switch[2] == "true"
            elif token == r"\iffalse" or self.switches.get(token) is False or (token == r"\if" and self.skip("0")):
                self._skip_branch()
            elif token != r"\fi":
                break
        return token

    def expand(self, name: str) -> None:
        """Replace a macro, whose name was just taken, by its body."""
        macro = self.macros[name]
        values = []
        if macro.default is not None:
            given = self.optional()
            values.append(macro.default if given is None else given)
        values += [self.argument() for _ in range(macro.arguments - len(values))]
        named = {f"#{number}": value for number, value in enumerate(values, 1)}
        for token in reversed(macro.body):
            self.push(named.get(token, [token]))

    def _new_command(self, command: str) -> None:
        self.skip("*")
        name = "".join(self.argument()).strip()
        count = "".join(self.optional() or "0").strip()
        macro = Macro(int(count) if count in tuple("123456789") else 0, self.optional(), self.argument())
        if command.endswith("environment"):
            self._define(rf"\begin{{{name}}}", macro)
            self._define(rf"\end{{{name}}}", Macro(0, None, self.argument()))
        elif command != r"\providecommand" or name not in self.macros:
            self._define(name, macro)

    def _def(self) -> None:
        name, parameters = "".join(self.argument()), []
        while self.peek() not in ("{", ""):
            parameters.append(self.raw())
        body = self.argument()
        if all(map(_PARAMETER.fullmatch, parameters)) and len(parameters) <= 9:
            self._define(name, Macro(len(parameters), None, body))
        else:
            self.macros.pop(name, None)

    def _define(self, name: str, macro: Macro) -> None:
        """Keep a macro if it is plain substitution. Any other stays an unknown command."""
        self._spend(len(macro.body))
        reached = [*macro.body, *(inner for token in set(macro.body) for inner in self._alias(token))]
        if name in reached or any(map(_NOT_SIMPLE.match, macro.body)):
            self.macros.pop(name, None)
        else:
            self.macros[name] = macro

    def _alias(self, token: str) -> list[str]:
        """Return the command that a token is another name for, if it is one."""
        return self.macros[token].body[:1] if token in self.macros else []

    def _skip_branch(self) -> None:
        depth = 1
        while depth:
            token = self.raw()
            if not token:
                raise InputError(r"\iffalse has no \fi")
            depth += token.startswith(r"\if") and token not in (r"\iff", r"\ifthenelse")
            depth -= token == r"\fi" or (token == r"\else" and depth == 1)
