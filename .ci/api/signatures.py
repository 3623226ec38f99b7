"""Types, bounds and signatures from rustdoc's JSON, written much as in Rust."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass


def bracketed(parts: Iterable[str]) -> str:
    text = ", ".join(parts)
    return text and f"<{text}>"


def only_entry(node: dict | str) -> tuple[str, dict]:
    return (node, {}) if isinstance(node, str) else next(iter(node.items()))


@dataclass
class Printer:
    name_of: Callable[[dict], str]
    # So that `Self` and the type's own name are the same.
    self_type: str = "Self"

    def type(self, node: dict | str) -> str:
        match only_entry(node):
            case "generic", "Self":
                return self.self_type
            case "generic" | "primitive", name:
                return name
            case "resolved_path", path:
                return self.path(path)
            case "borrowed_ref", it:
                lifetime = f"{it['lifetime']} " if it["lifetime"] else ""
                return f"&{lifetime}{'mut ' * it['is_mutable']}{self.type(it['type'])}"
            case "raw_pointer", it:
                return f"*{'mut' if it['is_mutable'] else 'const'} {self.type(it['type'])}"
            case "tuple", types:
                return f"({', '.join(map(self.type, types))}{',' * (len(types) == 1)})"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", it:
                return f"[{self.type(it['type'])}; {it['len']}]"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", it:
                traits = sorted(self.path(each["trait"]) for each in it["traits"])
                return f"dyn {' + '.join(traits + [it['lifetime']] * bool(it['lifetime']))}"
            case "function_pointer", it:
                return self.function({**it, "generics": {"params": it["generic_params"], "where_predicates": []}})
            case "qualified_path", it:
                return f"{self.type(it['self_type'])}::{it['name']}{self.arguments(it['args'])}"
            case "infer", _:
                return "_"
        raise ValueError(f"unknown kind of type: {node}")

    def path(self, path: dict) -> str:
        return self.name_of(path) + self.arguments(path["args"])

    def arguments(self, node: dict | None) -> str:
        match node and only_entry(node):
            case None:
                return ""
            case "parenthesized", it:
                return self.call(it["inputs"], it["output"])
            case "angle_bracketed", it:
                given = [self.term(each) for each in it["args"] if each != {"lifetime": "'_"}]
                return bracketed(given + sorted(map(self.constraint, it["constraints"])))
        raise ValueError(f"unknown kind of arguments: {node}")

    def term(self, node: dict | str) -> str:
        match only_entry(node):
            case "type", it:
                return self.type(it)
            case "const" | "constant", it:
                return it["expr"]
            case "lifetime" | "param", name:
                return name
        raise ValueError(f"unknown kind of term: {node}")

    def constraint(self, node: dict) -> str:
        kind, it = only_entry(node["binding"])
        return node["name"] + (f" = {self.term(it)}" if kind == "equality" else f": {self.bounds(it)}")

    def bounds(self, nodes: list[dict]) -> str:
        return " + ".join(sorted(map(self.bound, nodes)))

    def bound(self, node: dict) -> str:
        match only_entry(node):
            case "trait_bound", it:
                return "?" * (it["modifier"] == "maybe") + self.path(it["trait"])
            case "outlives", lifetime:
                return lifetime
            case "use", captured:
                return f"use<{', '.join(map(self.term, captured))}>"
        raise ValueError(f"unknown kind of bound: {node}")

    def generics(self, node: dict) -> tuple[str, str]:
        """The parameters, and a `where` clause with all the bounds, wherever they were written."""
        parameters, conditions = [], set()
        for parameter in node["params"]:
            name, (kind, it) = parameter["name"], only_entry(parameter["kind"])
            if kind == "lifetime":
                parameters.append(name)
                conditions |= {f"{name}: {other}" for other in it["outlives"]}
            elif kind == "const":
                parameters.append(f"const {name}: {self.type(it['type'])}")
            elif not it["is_synthetic"]:
                parameters.append(f"{name} = {self.type(it['default'])}" if it["default"] else name)
                conditions |= {f"{name}: {self.bound(bound)}" for bound in it["bounds"]}
        for kind, it in map(only_entry, node["where_predicates"]):
            if kind == "bound_predicate":
                conditions |= {f"{self.type(it['type'])}: {self.bound(bound)}" for bound in it["bounds"]}
            elif kind == "lifetime_predicate":
                conditions |= {f"{it['lifetime']}: {other}" for other in it["outlives"]}
            else:
                conditions.add(f"{self.type(it['lhs'])} = {self.term(it['rhs'])}")
        return bracketed(parameters), f" where {', '.join(sorted(conditions))}" * bool(conditions)

    def function(self, node: dict) -> str:
        """Without the names of the arguments, which no caller depends on."""
        header, inputs = node["header"], node["sig"]["inputs"]
        parameters, conditions = self.generics(node["generics"])
        qualifiers = "unsafe " * header["is_unsafe"] + "async " * header["is_async"]
        qualifiers += "extern " * (header["abi"] != "Rust")
        noun = "method" if inputs and inputs[0][0] == "self" else "fn"
        call = self.call([type for _, type in inputs], node["sig"]["output"])
        return f"{qualifiers}{noun}{parameters}{call}{conditions}"

    def call(self, inputs: list[dict], output: dict | None) -> str:
        return f"({', '.join(map(self.type, inputs))})" + (f" -> {self.type(output)}" if output else "")
