"""The public API as lines of the form `PATH: PROMISE`. What breaks no program only adds lines."""

from collections.abc import Iterator

from items import Item, Key, Workspace, key_of
from signatures import Printer, only_entry

UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


class Listing:
    def __init__(self, workspace: Workspace, released: set[str] | None = None) -> None:
        """An item goes by its shortest path among the `released` ones, wherever it is defined today."""
        self.workspace = workspace
        self.names: dict[Key, str] = {}
        for key, paths in workspace.paths.items():
            known = paths if released is None else paths & released
            if known and key in workspace.items:
                self.names[key] = min(known, key=lambda path: (len(path), path))

    def lines(self) -> set[str]:
        lines = set()
        for key, paths in self.workspace.paths.items():
            lines |= {f"{path}: use {self.name(key)}" for path in paths if path != self.names.get(key)}
        for key, path in self.names.items():
            item = self.workspace.items[key]
            lines.update(self.describe(item, path, self.printer(item)))
        for item in self.workspace.all_items():
            if item.kind == "impl" and not item.is_hidden:
                lines.update(self.describe_impl(item))
        return lines

    def name(self, key: Key) -> str:
        crate, *modules, name = key[0] if len(key[0]) > 1 else key[0] * 2
        if crate in self.workspace.crates:
            return self.names.get(key, name)
        # The private modules of other crates may change with any version.
        is_standard = crate in ("core", "alloc", "std")
        return "::".join(["std", *modules[:1], name] if is_standard else [crate, name])

    def printer(self, item: Item) -> Printer:
        def name_of(path: dict) -> str:
            key = key_of(item.crate, path["id"])
            return self.name(key) if key else path["path"].rpartition("::")[2]

        return Printer(name_of)

    def describe(self, item: Item, path: str, printer: Printer) -> Iterator[str]:
        inner = item.inner
        match item.kind:
            case "module" | "macro":
                yield f"{path}: {item.kind}"
            case "proc_macro":
                yield f"{path}: {inner['kind']} macro"
                yield from (f"{path}: attribute {helper}" for helper in inner["helpers"])
            case "function":
                yield f"{path}: {printer.function(inner)}"
                if inner["header"]["is_const"]:
                    yield f"{path}: const fn"
            case "constant" | "assoc_const" | "static":
                yield f"{path}: {item.kind} {printer.type(inner['type'])}"
            case "type_alias" | "assoc_type":
                bounds = f": {printer.bounds(inner['bounds'])}" if inner.get("bounds") else ""
                value = f" = {printer.type(inner['type'])}" if inner["type"] else ""
                yield f"{path}: type{''.join(printer.generics(inner['generics']))}{bounds}{value}"
            case "struct_field":
                yield f"{path}: field {printer.type(inner)}"
            case "variant":
                value = f" = {inner['discriminant']['value']}" if inner["discriminant"] else ""
                yield f"{path}: variant{value}"
                yield from self.describe_fields(item, path, printer)
            case "struct":
                yield f"{path}: struct{''.join(printer.generics(inner['generics']))}"
                yield from self.describe_fields(item, path, printer)
            case "enum":
                yield f"{path}: enum{''.join(printer.generics(inner['generics']))}"
                variants = item.children(inner["variants"])
                yield from self.describe_members(variants, path, printer)
                if item.is_exhaustive and not any(variant.is_hidden for variant in variants):
                    yield f"{path}: exactly {' | '.join(variant.name for variant in variants)}"
            case "trait":
                yield from self.describe_trait(item, path, printer)
            case kind:
                raise ValueError(f"{path} is of the unknown kind {kind}")

    def describe_members(self, members: list[Item], path: str, printer: Printer) -> Iterator[str]:
        for member in members:
            if not member.is_hidden:
                yield from self.describe(member, f"{path}::{member.name}", printer)

    def describe_fields(self, item: Item, path: str, printer: Printer) -> Iterator[str]:
        shape, it = only_entry(item.inner["kind"])
        ids = it if shape == "tuple" else it.get("fields", [])
        fields = item.children(ids)
        yield from self.describe_members(fields, path, printer)
        has_private = len(fields) < len(ids) or shape != "tuple" and it.get("has_stripped_fields")
        if item.is_exhaustive and not has_private and not any(field.is_hidden for field in fields):
            names = ", ".join(sorted(field.name for field in fields))
            yield f"{path}: exactly {f'({names})' if shape == 'tuple' else f'{{{names}}}' if it else 'unit'}"

    def describe_trait(self, item: Item, path: str, printer: Printer) -> Iterator[str]:
        inner = item.inner
        parameters, conditions = printer.generics(inner["generics"])
        supertraits = f": {printer.bounds(inner['bounds'])}" * bool(inner["bounds"])
        yield f"{path}: {'unsafe ' * inner['is_unsafe']}trait{parameters}{supertraits}{conditions}"
        if inner["is_dyn_compatible"]:
            yield f"{path}: dyn compatible"
        members = item.children(inner["items"])
        yield from self.describe_members(members, path, printer)
        default = {"function": "has_body", "assoc_const": "value", "assoc_type": "type"}
        required = [member for member in members if not member.inner[default[member.kind]]]
        # No user implements a trait that requires a hidden item.
        if not any(member.is_hidden for member in required):
            yield f"{path}: requires exactly {{{', '.join(sorted(member.name for member in required))}}}"

    def describe_impl(self, item: Item) -> Iterator[str]:
        inner, printer = item.inner, self.printer(item)
        trait = inner["trait"]
        if inner["blanket_impl"] or inner["is_negative"] or trait and trait["path"] in UNSTABLE_TRAITS:
            return
        mentioned = [key_of(item.crate, id) for id in mentions([inner["for"], trait])]
        ours = [key for key in mentioned if key is None or key[0][0] in self.workspace.crates]
        if not ours or any(key not in self.names for key in ours):
            return
        path, printer.self_type = self.names[ours[0]], printer.type(inner["for"])
        parameters, conditions = printer.generics(inner["generics"])
        members = item.children(inner["items"])
        if trait:
            head = f"impl{parameters} {printer.path(trait)} for {printer.self_type}{conditions}"
            yield f"{path}: {head}"
            for member in members:
                if member.kind == "assoc_type" and not member.is_hidden:
                    yield f"{path}: {head} has {member.name} = {printer.type(member.inner['type'])}"
        else:
            is_plain = printer.self_type == path
            context = "" if is_plain else f" in impl{parameters} {printer.self_type}{conditions}"
            yield from (line + context for line in self.describe_members(members, path, printer))


def mentions(node: object) -> Iterator[int]:
    """The ids of the named types and traits in `node`."""
    if isinstance(node, dict):
        if "id" in node:
            yield node["id"]
        node = list(node.values())
    if isinstance(node, list):
        for part in node:
            yield from mentions(part)
