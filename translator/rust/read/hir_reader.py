"""Read declarations from `-Zunpretty=hir-tree`: it has every item, also inside functions, with all names resolved.

The dump is the `Debug` form of the compiler's own structures. They move between tuples and records from one version
to the next, so parts are looked for by their tag where that is enough.
"""

import re
from collections.abc import Iterator

from .. import refusal
from ..driver.text import Extent
from . import types
from .items import Bound, Generics, Import, Item, ItemKind, Parameter, Variant
from .names import DEFINITION, LIBRARY, Names
from .types import SELF, Ty

SIZED = Ty("named", "std::marker::Sized")

_KEY = re.compile(r"([a-z_]+): ")
_EXTENT = re.compile(r"(.+):(\d+):(\d+): (\d+):(\d+) \(#(\d+)\)")
_SIGNATURE = re.compile(r"\n( +)(?:sig: )?FnSig \{\n.*?\n\1\},", re.S)  # MIR has it too
_UNSAFE = re.compile(r"header: FnHeader \{\s*safety: (?:Normal\(\s*)?Unsafe")
_KINDS: dict[str, ItemKind] = {
    **{"Fn": "fn", "Const": "const", "Static": "static", "Struct": "struct", "Enum": "enum", "Union": "union"},
    **{"TyAlias": "type", "Type": "type", "Trait": "trait", "Impl": "impl", "Mod": "mod"},
    **{"Use": "use", "ExternCrate": "crate"},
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
    def extent(self) -> Extent | None:
        found = _EXTENT.match(self.tag)
        return found and Extent(int(found[2]), int(found[3]), int(found[4]), int(found[5]), found[6] != "0", found[1])


def _is_required(bound: _Node) -> bool:
    return bound["modifiers"]["polarity"].tag == "Positive"


def _is_public(holder: _Node) -> bool:
    """The dump has only the place of a visibility, and `pub` is the only one of three letters."""
    node = holder.get("vis_span")
    extent = node and node.extent
    return extent is not None and (extent.end_line, extent.end_column) == (extent.line, extent.column + 3)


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


def item_text(owner: str) -> str:
    """From the part of the dump about one definition, what is not about its body."""
    start = owner.find("\n        node: ")
    return owner[start : owner.find("\n    parents: ", start)] if start >= 0 else ""


def read_item(text: str, names: Names) -> Item | None:
    if not text:
        return None
    holder = _tree(_SIGNATURE.sub("", text, count=1))
    item = _ItemReader(names).item(holder) if holder.tag.endswith("Item") else None
    if item is None or item.kind != "fn" or (signature := _SIGNATURE.search(text)) is None:
        return item
    heading = _Node("", signature[0].rpartition(" span: ")[2]).extent
    return item._replace(heading=heading, unsafe=bool(_UNSAFE.search(signature[0])))


class _ItemReader:
    def __init__(self, names: Names) -> None:
        self._names, self._library = names, names.prefix == LIBRARY
        self._numbered: dict[str, str] = {}  # by definition, each `impl Trait` that is written like an earlier one
        self._path = ""

    def _definition(self, node: _Node) -> str:
        found = DEFINITION.match(node.tag)
        if found is None:
            raise refusal.unreadable("this name of a declaration", node.tag)
        return self._names.of(found)

    def item(self, holder: _Node) -> Item | None:
        node = holder[0]
        detail = node["kind"]
        kind = _KINDS.get(detail.tag)
        if kind is None or holder.tag == "ForeignItem":
            return None
        path = self._path = self._definition(node["owner_id"])
        detail = detail[0] if kind == "impl" else detail
        generics = self._generics(node.get("Generics") or detail.get("Generics"))
        owner = path.rpartition("::")[0] if holder.tag != "Item" else ""
        place = node.get("impl_kind") or node
        defaultness = place.get("defaultness") if holder.tag == "ImplItem" else None
        item = Item(kind, path, node["span"].extent, generics, owner, public=_is_public(place))
        item = item._replace(specializable=defaultness is not None and defaultness.tag == "Default")
        match kind:
            case "static" if detail.get("Mut"):
                return item._replace(kind="static mut")
            case "struct":
                fields = () if detail[-1].tag == "Unit" else detail[-1][0]
                private = tuple(index for index, field in enumerate(fields) if not _is_public(field))
                variant = self._variant(item.name, detail[-1], "")._replace(private=private)
                return item._replace(variants=(variant,), sealed=bool(private))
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
                item = item._replace(type=self._type(detail["self_ty"]))
                return item if detail["of_trait"].tag == "None" else self._implementing(item, detail)
            case "use":
                return item._replace(imported=self._import(detail[0]["res"], detail[1]))
            case "crate":
                original = detail[0][0].tag.strip('"') if detail[0].tag == "Some" else item.name
                return item._replace(imported=Import(item.name, original))
        return item

    def _import(self, meanings: _Node, form: _Node) -> Import | None:
        def target(namespace: str) -> str:
            meaning = meanings[namespace].get("Def")
            return self._definition(meaning[1]).removesuffix("::{constructor#0}") if meaning else ""

        if form.tag == "Glob":
            return Import("*", target("type_ns") or target("value_ns"))
        return Import(form[0].identifier, target("type_ns"), target("value_ns")) if form.tag == "Single" else None

    def _implementing(self, item: Item, impl: _Node) -> Item:
        header = impl["of_trait"][0]
        if "negative" in (header.get("polarity") or impl["polarity"]).tag:
            return item._replace(trait=Ty("named", "!"))
        path = (header.get("trait_ref") or header)["path"]
        return item._replace(trait=self._resolved(path), hygienic=path["segments"][0]["ident"].identifier == "$crate")

    def _enum_variant(self, node: _Node) -> Variant:
        written = node["disr_expr"].get("AnonConst")
        return self._variant(
            node["ident"].identifier, node["data"], self._definition(written["def_id"]) if written else ""
        )

    def _variant(self, name: str, data: _Node, discriminant: str) -> Variant:
        fields = [] if data.tag == "Unit" else data[0].children
        names = tuple(field["ident"].identifier for field in fields)
        return Variant(
            name, tuple(self._type(field["ty"]) for field in fields), names, discriminant, unit=data.tag == "Unit"
        )

    def _generics(self, node: _Node | None) -> Generics:
        if node is None:
            return Generics()
        parameters: list[Parameter] = []
        sized: list[Ty] = []
        for parameter in node["params"]:
            kind = parameter["kind"]
            if kind.tag != "Lifetime":
                name = parameter["name"][0].identifier
                name += f"#{len(parameters)}" * any(name == other.name for other in parameters)
                if "#" in name:
                    self._numbered[parameter["def_id"].tag] = name
                default = self._type(kind["default"][0]) if kind["default"].tag == "Some" else None
                parameters.append(Parameter(name, default, parameter["span"].extent))
                sized += [Ty("parameter", name)] * (kind.tag == "Type")
        bounds: list[Bound] = []
        for predicate in node["predicates"]:
            if predicate["kind"].tag == "BoundPredicate":
                clause = predicate["kind"][0]
                subject = self._type(clause["bounded_ty"])
                bounds += self._bounds(subject, clause["bounds"])
                if any(bound.tag == "Trait" and not _is_required(bound[0]) for bound in clause["bounds"]):
                    sized = [parameter for parameter in sized if parameter is not subject]
        extents = node["span"].extent, node["where_clause_span"].extent
        return Generics(tuple(parameters), (*(Bound(subject, SIZED) for subject in sized), *bounds), extents)

    def _bounds(self, subject: Ty, nodes: _Node) -> Iterator[Bound]:
        for node in nodes:
            if node.tag == "Trait" and _is_required(node[0]):
                yield from self._bound(subject, node[0]["trait_ref"]["path"])

    def _bound(self, subject: Ty, path: _Node) -> list[Bound]:
        """The bound itself, then those that it puts on associated types."""
        trait, arguments = self._resolved(path), path["segments"][-1]["args"]
        equalities: list[tuple[str, Ty]] = []
        nested: list[Bound] = []
        for constraint in arguments[0]["constraints"] if arguments.tag == "Some" else ():
            name, kind = constraint["ident"].identifier, constraint["kind"]
            if kind.tag == "Equality":
                equalities.append((name, self._type(kind["term"][0])))
            else:
                nested += self._bounds(Ty("projection", name, (subject, trait)), kind["bounds"])
        return [Bound(subject, trait, tuple(equalities)), *nested]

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
                return Ty("constant", self._definition(kind[0]["def_id"]))
            case "Ptr":
                return Ty("raw", "mut" if kind[0]["mutbl"].tag == "Mut" else "const", (self._type(kind[0]["ty"]),))
            case "TraitObject" if kind[0].children:
                bounds = [self._bound(SELF, each["trait_ref"]["path"])[0] for each in kind[0]]
                _, trait, equalities = min(
                    bounds, key=lambda bound: types.principal(bound.trait.name) == types.AUTOMATIC
                )
                trait = Ty(trait.kind, types.principal(trait.name), trait.args)
                return Ty("dyn", "", (trait, *(Ty("binding", name, (type_,)) for name, type_ in equalities)))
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
        named = Ty("named", self._definition(trait["res"][1]), self._arguments(trait))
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
                return Ty("parameter", self._numbered.get(meaning[1].tag) or last["ident"].identifier)
            case "Def":
                kind = "alias" if meaning[0].tag == "TyAlias" else "named"
                kind = "constant" if meaning[0].tag.startswith("Const") else kind
                return Ty(kind, self._definition(meaning[1]), self._arguments(last))
        return Ty("foreign", f"the type `{last['ident'].identifier}`")

    def _arguments(self, segment: _Node) -> tuple[Ty, ...]:
        if segment["args"].tag == "None":
            return ()
        return tuple(self._type(node[0]) for node in segment["args"][0]["args"] if node.tag != "Lifetime")
