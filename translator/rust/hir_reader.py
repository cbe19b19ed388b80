"""Read declarations from `-Zunpretty=hir-tree`: it has every item, also inside functions, with all names resolved.

The dump is the `Debug` form of the compiler's own structures. They move between tuples and records from one version
to the next, so parts are looked for by their tag where that is enough.
"""

import re
from collections.abc import Iterator

from . import refusal, types
from .driver.text import Extent
from .driver.toolchain import INPUT_FILE
from .items import Bound, Declarations, Generics, Item, ItemKind, Parameter, Variant
from .type_reader import DEFINITION, definition
from .types import Ty

SELF = Ty("parameter", "Self")

_KEY = re.compile(r"([a-z_]+): ")
_EXTENT = re.compile(rf"{re.escape(INPUT_FILE)}:(\d+):(\d+): (\d+):(\d+) \(#(\d+)\)")
_SIGNATURE = re.compile(r"\n( +)(?:sig: )?FnSig \{\n.*?\n\1\},", re.S)  # MIR has it too
_KINDS: dict[str, ItemKind] = {
    **{"Fn": "fn", "Const": "const", "Static": "static", "Struct": "struct", "Enum": "enum", "Union": "union"},
    **{"TyAlias": "type", "Type": "type", "Trait": "trait", "Impl": "impl", "Mod": "mod"},
}


class _Node:
    __slots__ = ("children", "key", "tag")

    def __init__(self, key: str, tag: str) -> None:
        self.key, self.tag = key, tag
        self.children: list[_Node] = []

    def get(self, name: str) -> "_Node | None":
        """The child with this field name or tag."""
        return next((child for child in self.children if name in (child.key, child.tag)), None)

    def __getitem__(self, name: str | int) -> "_Node":
        found = self.get(name) if isinstance(name, str) else next(iter(self.children[name:]), None)
        if found is None:
            raise refusal.unreadable("the compiler's list of declarations", f"{self.tag} without {name}")
        return found

    def __iter__(self) -> Iterator["_Node"]:
        return iter(self.children)

    @property
    def identifier(self) -> str:
        return self.tag.rpartition("#")[0].removeprefix("r#")

    @property
    def definition(self) -> str:
        found = DEFINITION.match(self.tag)
        if found is None:
            raise refusal.unreadable("this name of a declaration", self.tag)
        return definition(found[1], found[2])

    @property
    def extent(self) -> Extent | None:
        found = _EXTENT.search(self.tag)
        return found and Extent(int(found[1]), int(found[2]), int(found[3]), int(found[4]), found[5] != "0")


def _tree(text: str) -> _Node:
    stack = [_Node("", "")]
    for line in text.split("\n"):
        line = line.strip()
        if line and line[0] in ")]}":
            del stack[max(1, len(stack) - 1) :]
        elif line:
            key = _KEY.match(line)
            node = _Node(key[1] if key else "", line[key.end() if key else 0 : -1].rstrip())
            stack[-1].children.append(node)
            if line[-1] in "([{":
                stack.append(node)
    return stack[0][0]


def read_declarations(text: str, library: bool) -> Declarations:
    found = Declarations({}, {}, {}, set())
    if not text.startswith("DefId("):
        raise refusal.unreadable("the compiler's list of declarations", text[:80])
    for owner in text.split("\nDefId(")[1:]:
        start = owner.find("\n        node: ")
        if start < 0:
            continue
        holder = _tree(_SIGNATURE.sub("", owner[start : owner.find("\n    parents: ", start)], count=1))
        item = _ItemReader(library).item(holder) if holder.tag.endswith("Item") else None
        if item is None:
            continue
        table = found.values if item.kind in ("fn", "const", "static", "static mut") else found.types
        if item.path in table:
            found.clashes.add(item.path)
        table[item.path] = item
        if item.kind == "impl":
            found.impls.setdefault(item.trait.name if item.trait else "", []).append(item)
    return found


class _ItemReader:
    def __init__(self, library: bool) -> None:
        self._library = library
        self._path = ""

    def item(self, holder: _Node) -> Item | None:
        node = holder[0]
        detail = node["kind"]
        kind = _KINDS.get(detail.tag)
        if kind is None or holder.tag == "ForeignItem":
            return None
        path = node["owner_id"].definition
        if kind == "type" and holder.tag != "Item":
            path = re.sub(r"#\d+$", "", path)  # rustc numbers an associated type that is called like a parameter
        self._path = path
        detail = detail[0] if kind == "impl" else detail
        generics = self._generics(node.get("Generics") or detail.get("Generics"))
        owner = path.rpartition("::")[0] if holder.tag != "Item" else ""
        item = Item(kind, path, node["span"].extent, generics, owner)
        match kind:
            case "static" if detail.get("Mut"):
                return item._replace(kind="static mut")
            case "struct":
                return item._replace(variants=(self._variant(item.name.partition("#")[0], detail[-1], ""),))
            case "enum":
                return item._replace(variants=tuple(map(self._enum_variant, detail["EnumDef"]["variants"])))
            case "type":
                meaning = (detail.get("Some") or detail).get("Ty")
                return item._replace(type=meaning and self._type(meaning))
            case "trait":
                parents = [bound for child in detail if not child.tag for bound in self._bounds(SELF, child)]
                parameters = (Parameter("Self", None, None), *generics.parameters)
                return item._replace(generics=Generics(parameters, (*parents, *generics.bounds)))
            case "impl":
                return item._replace(type=self._type(detail["self_ty"]), trait=self._implemented(detail))
        return item

    def _implemented(self, impl: _Node) -> Ty | None:
        if impl["of_trait"].tag == "None":
            return None
        header = impl["of_trait"][0]
        if "negative" in (header.get("polarity") or impl["polarity"]).tag:
            return Ty("named", "!")
        return self._resolved((header.get("trait_ref") or header)["path"])

    def _enum_variant(self, node: _Node) -> Variant:
        written = node["disr_expr"].get("AnonConst")
        return self._variant(node["ident"].identifier, node["data"], written["def_id"].definition if written else "")

    def _variant(self, name: str, data: _Node, discriminant: str) -> Variant:
        fields = [] if data.tag == "Unit" else data[0].children
        names = tuple(field["ident"].identifier for field in fields)
        return Variant(name, tuple(self._type(field["ty"]) for field in fields), names, discriminant)

    def _generics(self, node: _Node | None) -> Generics:
        if node is None:
            return Generics()
        parameters: list[Parameter] = []
        for parameter in node["params"]:
            kind = parameter["kind"]
            if kind.tag != "Lifetime":
                default = self._type(kind["default"][0]) if kind["default"].tag == "Some" else None
                parameters.append(Parameter(parameter["name"][0].identifier, default, parameter["span"].extent))
        bounds: list[Bound] = []
        for predicate in node["predicates"]:
            if predicate["kind"].tag == "BoundPredicate":
                clause = predicate["kind"][0]
                bounds += self._bounds(self._type(clause["bounded_ty"]), clause["bounds"])
        return Generics(tuple(parameters), tuple(bounds), (node["span"].extent, node["where_clause_span"].extent))

    def _bounds(self, subject: Ty, nodes: _Node) -> Iterator[Bound]:
        for node in nodes:
            if node.tag != "Trait" or node[0]["modifiers"]["polarity"].tag != "Positive":
                continue
            path = node[0]["trait_ref"]["path"]
            trait, arguments = self._resolved(path), path["segments"][-1]["args"]
            equalities: list[tuple[str, Ty]] = []
            nested: list[Bound] = []
            for constraint in arguments[0]["constraints"] if arguments.tag == "Some" else ():
                name, kind = constraint["ident"].identifier, constraint["kind"]
                if kind.tag == "Equality":
                    equalities.append((name, self._type(kind["term"][0])))
                else:
                    nested += self._bounds(Ty("projection", name, (subject, trait)), kind["bounds"])
            yield Bound(subject, trait, tuple(equalities))
            yield from nested

    def _type(self, node: _Node) -> Ty:
        kind = node["kind"]
        match kind.tag:
            case "Path":
                return self._qualified(kind[0])
            case "Ref":
                target = kind["MutTy"]
                return Ty("&mut" if target["mutbl"].tag == "Mut" else "&", "", (self._type(target["ty"]),))
            case "Tup":
                return Ty("tuple", "", tuple(map(self._type, kind[0])))
            case "Array" | "Slice":
                return Ty("array" if kind.tag == "Array" else "slice", "", tuple(map(self._type, kind)))
            case "Never":
                return types.NEVER
            case "FnPtr" | "BareFn":
                signature = kind[0]["decl"]
                output = signature["output"]
                result = self._type(output[0]) if output.tag == "Return" else types.UNIT
                return Ty("pointer", "", (*map(self._type, signature["inputs"]), result))
            case "Anon":
                return Ty("constant", kind[0]["def_id"].definition)
            case "Ptr":
                return Ty("foreign", f"the raw pointer `*{self._type(kind[0]['ty'])}`")
            case "TraitObject" if kind[0].children:
                trait = self._resolved(kind[0][0]["trait_ref"]["path"])
                return Ty("foreign", f"the trait object `dyn {trait.name.rpartition('::')[2]}`")
        return Ty("foreign", f"this kind of type (`{kind.tag}`)")

    def _qualified(self, node: _Node) -> Ty:
        if node.tag == "TypeRelative":
            context = Ty("named", self._path)
            return Ty(
                "relative", node[1]["ident"].identifier, (self._type(node[0]), context, *self._arguments(node[1]))
            )
        if node[0].tag == "None":
            return self._resolved(node[1])
        trait, member = node[1]["segments"][-2], node[1]["segments"][-1]
        named = Ty("named", trait["res"][1].definition, self._arguments(trait))
        return Ty("projection", member["ident"].identifier, (self._type(node[0][0]), named, *self._arguments(member)))

    def _resolved(self, path: _Node) -> Ty:
        meaning, last = path["res"], path["segments"][-1]
        match meaning.tag:
            case "PrimTy":
                kind = meaning[0]
                return types.primitive(kind[0].tag if kind.children else kind.tag.lower(), self._library)
            case "SelfTyParam" | "SelfTyAlias":
                return SELF
            case "Def" if meaning[0].tag in ("TyParam", "ConstParam"):
                return Ty("parameter", last["ident"].identifier)
            case "Def":
                kind = "constant" if meaning[0].tag.startswith("Const") else "named"
                return Ty(kind, meaning[1].definition, self._arguments(last))
        return Ty("foreign", f"the type `{last['ident'].identifier}`")

    def _arguments(self, segment: _Node) -> tuple[Ty, ...]:
        if segment["args"].tag == "None":
            return ()
        return tuple(self._type(node[0]) for node in segment["args"][0]["args"] if node.tag != "Lifetime")
