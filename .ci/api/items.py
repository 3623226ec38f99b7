"""The items in rustdoc's JSON, and the paths by which a user reaches them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

# Where an item is defined, and its kind. It is the same in every crate's JSON.
Key = tuple[tuple[str, ...], str]


@dataclass
class Item:
    crate: dict
    data: dict

    @property
    def name(self) -> str:
        return self.data["name"]

    @property
    def kind(self) -> str:
        return next(iter(self.data["inner"]))

    @property
    def inner(self) -> dict:
        return self.data["inner"][self.kind]

    @property
    def is_hidden(self) -> bool:
        return {"other": "#[doc(hidden)]"} in self.data["attrs"]

    @property
    def is_exhaustive(self) -> bool:
        return "non_exhaustive" not in self.data["attrs"]

    def children(self, ids: list[int | None]) -> list["Item"]:
        """Leaves out the private ones."""
        index = self.crate["index"]
        return [Item(self.crate, index[str(id)]) for id in ids if str(id) in index]


def key_of(crate: dict, id: int) -> Key | None:
    summary = crate["paths"].get(str(id))
    return summary and (tuple(summary["path"]), summary["kind"])


class Workspace:
    def __init__(self, crates: dict[str, dict]) -> None:
        self.crates = crates
        self.items: dict[Key, Item] = {
            key: item for item in self.all_items() if (key := key_of(item.crate, item.data["id"]))
        }
        self.paths: dict[Key, set[str]] = defaultdict(set)
        for name, crate in crates.items():
            if not self.items[root := key_of(crate, crate["root"])].is_hidden:
                self.reach(root, name, [])

    def all_items(self) -> Iterator[Item]:
        for crate in self.crates.values():
            yield from (Item(crate, data) for data in crate["index"].values() if data["crate_id"] == 0)

    def reach(self, key: Key, path: str, above: list[Key]) -> None:
        self.paths[key].add(path)
        if key[1] == "module" and key in self.items and key not in above:
            for name, member in self.members(self.items[key]):
                self.reach(member, f"{path}::{name}", [*above, key])

    def members(self, parent: Item) -> Iterator[tuple[str, Key]]:
        """What a module or an enum offers, with each re-export followed to its item."""
        for child in parent.children(parent.inner.get("items") or parent.inner.get("variants", [])):
            is_use = child.kind == "use"
            key = key_of(child.crate, child.inner["id"] if is_use else child.data["id"])
            if child.is_hidden or key is None or key in self.items and self.items[key].is_hidden:
                continue
            if is_use and child.inner["is_glob"] and key in self.items:
                yield from self.members(self.items[key])
            else:
                yield child.inner["name"] if is_use else child.name, key
