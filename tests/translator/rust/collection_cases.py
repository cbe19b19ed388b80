"""Expressions over two vectors `v` and `w` of `T`, and two numbers `a` and `b`."""

RANGES = ("a..b", "..=b", "a..", "(Excluded(a), Excluded(b))")
KEY_RANGES = ("e(a)..e(b)", "..=e(b)", "e(a)..", "(Excluded(e(a)), Excluded(e(b)))", "(Excluded(e(a)), Included(e(b)))")


def on(maker, *calls):
    """The result of each call on the collection `c`, beside another `d`, and what has become of both."""
    start = f"let (mut c, mut d) = ({maker}(v), {maker}(w));"
    return [f"{{ {start} let r = ({call}).code(); (r, (c, d)) }}" for call in calls]


ENDS = (
    *("(c.len(), c.is_empty())", "(c.front(), c.back())", "(c.pop_front(), (c.pop_back(), c.pop_front()))"),
    *("(c.front_mut().map(bump), c.back_mut().map(bump))", "c.contains(&e(a))", "c.split_off(a)", "c.append(&mut d)"),
    *("(c.clear(), c.push_front(e(a)))", "c.extend(d.clone())", "both(c.iter(), a, b)", "c.iter().last()"),
    *("both(c.clone().into_iter(), a, b)", "listed(c.iter_mut().rev().map(bump))"),
)
ORDERED = ("(c == d, c != c.clone())", "(c.cmp(&d), c < d)", "hashed(&c)")
DEQUE = on(
    "deque",
    *ENDS,
    *ORDERED,
    *("(c.get(a), &c[b])", "(bump(&mut c[a]), c.get_mut(b).map(bump))", "c.swap(a, b)", "c.insert(a, e(b))"),
    *("c.remove(a)", "(c.swap_remove_front(a), c.swap_remove_back(b))", "c.truncate(a)", "c.retain(odd)"),
    *("c.retain_mut(|x| bump(x) % 2 == 0)", "c.rotate_left(a)", "c.rotate_right(a)", "c.resize(a % 9, e(b))"),
    *("(c.pop_front_if(|x| odd(x)), c.pop_back_if(|x| !odd(x)))", "c.resize_with(a % 9, || e(1))"),
    *("(c.make_contiguous().sort(), (c.as_slices(), c.partition_point(|x| x.key() < 3)))", "Vec::from(c.clone())"),
    *("(c == [e(1), e(2)], c == Vec::from(d.clone()))", "VecDeque::from([e(a), e(b)])", "c.reserve(a)"),
    *(f"listed(c.range({bounds}))" for bounds in RANGES[:2]),
    *(f"listed(c.drain({bounds}).rev())" for bounds in RANGES),
    "listed(c.range_mut(a..).map(bump))",
)
LIST = on("list", *ENDS, *ORDERED, "listed(c.extract_if(|x| odd(x)).take(a))", "LinkedList::from([e(a), e(b)])")


def maps(name):
    entry = f"{name}::Entry"
    return (
        *("(c.len(), c.is_empty())", "(c.get(&e(a)), c.contains_key(&e(b)))", "c.get_key_value(&e(a))", "c[&e(a)]"),
        *("c.get_mut(&e(a)).map(|n| *n += 9)", "(c.insert(e(a), 8), c.insert(e(b), 9))", "(c.clear(), c.get(&e(a)))"),
        *("(c.remove(&e(a)), (c.remove_entry(&e(b)), c.get(&e(1))))", "c.retain(|k, n| { *n += 1; odd(k) })"),
        *("*c.entry(e(a)).or_default() += 5", "c.entry(e(a)).and_modify(|n| *n *= 3).or_insert_with(|| 4)"),
        *("c.entry(e(a)).or_insert_with_key(T::key)", "c.entry(e(a)).key()", "c.entry(e(a)).insert_entry(6).remove()"),
        f"match c.entry(e(a)) {{ {entry}::Occupied(mut o) => (o.insert(3), o.remove_entry()).code(),"
        f" {entry}::Vacant(o) => o.into_key().code() }}",
        *("(c == d, c == c.clone())", "c.values_mut().for_each(|n| *n -= 2)", "c.extend(d.clone())"),
        *("c.iter_mut().for_each(|(k, n)| *n += k.key())", "heaped(c.clone().into_keys())"),
        *("heaped(c.clone().into_values())", "(c.iter().len(), c.keys().size_hint())"),
    )


SETS = (
    *("(c.insert(e(a)), (c.remove(&e(b)), c.len()))", "(c.contains(&e(a)), c.get(&e(b)))", "c.retain(odd)"),
    *("(c.replace(e(a)), c.take(&e(b)))", "(c.is_subset(&d), (c.is_superset(&d), c.is_disjoint(&d)))", "c == d"),
    *(f"heaped(c.{name}(&d))" for name in ("union", "intersection", "difference", "symmetric_difference")),
)
OPERATORS = tuple(f"&c {operator} &d" for operator in "|&^-")
TREES = [
    *on(
        "tree_map",
        *maps("btree_map"),
        *ORDERED,
        *("(c.first_key_value(), c.last_key_value())", "(c.pop_first(), c.pop_last())", "c.split_off(&e(a))"),
        *("(c.first_entry().map(|o| o.remove()), c.last_entry().map(|mut o| o.insert(4)))", "both(c.iter(), a, b)"),
        *("both(c.clone().into_iter(), a, b)", "(c.keys().max(), (c.keys().min(), c.values().last()))"),
        *(f"listed(c.range({bounds}).rev())" for bounds in KEY_RANGES),
        "c.range_mut(e(a)..).for_each(|(_, n)| *n = 0)",
    ),
    *on(
        "tree_set",
        *SETS,
        *OPERATORS,
        *ORDERED,
        *("(c.first(), c.last())", "(c.pop_first(), c.pop_last())", "c.split_off(&e(a))", "both(c.iter(), a, b)"),
        *("listed(c.range(e(a)..e(b)))", "listed(c.union(&d))", "c.symmetric_difference(&d).min()"),
    ),
    *("v.into_iter().zip(0..).collect::<BTreeMap<_, i32>>()", "BTreeMap::from([(e(a), 1), (e(b), 2), (e(1), 3)])"),
    "churn!(BTreeMap::new(), a)",
    "{ let m: BTreeMap<String, usize> = v.iter().map(word).zip(0..).collect(); m.get(word(&e(a)).as_str()).copied() }",
]
HASHED = [
    *on("hash_map", *maps("hash_map"), "heaped(c.drain())", "(c.reserve(b % 9), c.shrink_to_fit())"),
    *on("hash_map", "c.get_disjoint_mut([&e(a), &e(b)]).map(|n| n.map(|n| *n += 1))"),
    *on("hash_set", *SETS, "heaped(c.drain())"),
    *("HashMap::from([(e(a), 1), (e(b), 2), (e(1), 3)])", "churn!(HashMap::new(), a)"),
    "v.into_iter().collect::<HashSet<_, BuildHasherDefault<Recorder>>>().contains(&e(a))",
    "{ let m: HashMap<String, usize> = v.iter().map(word).zip(0..).collect(); m.get(word(&e(a)).as_str()).copied() }",
    "{ let s = HashSet::from([keys(v), vec![], vec![0]]); (s.len(), s.contains(keys(w).as_slice())) }",
    "HashSet::<T>::with_capacity(b).len()",
]
HEAP = on(
    "heap",
    *("(c.len(), c.peek().map(T::key))", "(c.pop(), (c.push(e(a)), c.pop()))", "c.append(&mut d)", "c.retain(odd)"),
    *("c.clone().into_sorted_vec()", "(c.extend([e(a), e(b)]), c.pop())", "heaped(c.drain())"),
    *("c.peek_mut().map(std::collections::binary_heap::PeekMut::pop)", "(c.peek().code() == c.pop().code())"),
)
HEAP += [
    f"{{ let tied = |s: Vec<T>, k| s.into_iter().zip(k..).map(|(x, i)| Own::of(x.key() % 2, i)).collect::<Vec<_>>(); "
    f"let mut c = BinaryHeap::from(tied(v, 0)); {change}; c.pop(); c.into_sorted_vec() }}"
    for change in ("c.extend(tied(w, 9))", "c.append(&mut tied(w, 9).into())", "c.retain(|x| x.key() != 1)")
]
HEAP += ["BinaryHeap::from(v).pop()", "v.into_iter().map(Reverse).collect::<BinaryHeap<_>>().pop().map(|x| x.0)"]

ANY = DEQUE + LIST + TREES + HASHED + HEAP

# These need elements whose comparisons are derived, and then leave nothing to choose.
PLAIN = [
    *on("heap", "(c.peek_mut().map(|mut x| *x = e(a)), (c.peek().code(), (c.pop(), c.pop())))"),
    *on("tree_map", "c.append(&mut d)", "listed(c.extract_if(e(a).., |k, _| odd(k)).take(2))"),
    *on("hash_set", *OPERATORS, "c.iter().max()", "c.iter().filter(|x| odd(x)).count()"),
    *on(
        "hash_set", "c.iter().chain(&d).cloned().collect::<BTreeSet<_>>()", "c.iter().collect::<BinaryHeap<_>>().pop()"
    ),
    *on("hash_set", "c.iter().flat_map(|x| 0..x.key()).collect::<HashSet<_>>()"),
    *on("hash_map", "c.iter().map(|(k, n)| (*n, k)).collect::<HashMap<_, _>>()", "c.values().sum::<i32>()"),
    "{ let mut h = DefaultHasher::new(); (v, w, a).hash(&mut h); h.finish() }",
]

# The results depend on an order, which `ORDER(…)` either leaves to the model or makes it draw.
OPEN = on(
    "hash_map",
    *("ORDER(c.iter()).max_by_key(|(_, n)| *n % 2)", "ORDER(c.keys()).min_by(|x, y| odd(x).cmp(&odd(y)))"),
    *("ORDER(c.keys()).find(|x| odd(x))", "ORDER(c.iter()).find_map(|(k, n)| odd(k).then_some(n))"),
    *("ORDER(c.values()).any(|n| 6 / (n - 1) > 2)", "ORDER(c.keys()).all(odd)"),
    "ORDER(c.values()).map(|n| (n * 100 - 100) as i8).sum::<i8>() as i32",
    "ORDER(c.iter()).map(|(k, n)| (odd(k), *n)).collect::<BTreeMap<_, _>>()",
    "{ let mut m = HashMap::from([(true, 9)]); m.extend(ORDER(c.iter()).map(|(k, n)| (odd(k), *n))); m }",
    "{ let mut all: Vec<_> = ORDER(c.keys()).collect(); all.sort(); all }",
    "{ let mut n = 0; for (k, m) in ORDER(c.iter_mut()) { assert!(k.key() != 6); *m += 1; if odd(k) { n += 1 } } n }",
    "{ let mut n = 0u8; for k in ORDER(c.keys()) { n += k; n += k * 20 } n }",
    "{ let mut all: Vec<_> = ORDER(c.iter()).collect(); all.sort_by_key(|(k, _)| odd(k)); all }",
    "{ let mut all: Vec<_> = ORDER(c.iter()).collect(); all.sort_unstable_by(|x, y| y.1.cmp(x.1)); all }",
)

# With three distinct elements, how many results there are.
ORDERS = {
    "listed(hash_set(v))": 6,
    "listed(heap(v).into_vec())": 6,
    "hash_set(v).iter().next().code()": 3,
    "deque(v).as_slices().code()": 3,
    "{ let (mut s, mut n) = (hash_set(v), 0); s.retain(|_| { n += 1; n < 3 }); s }": 3,
    "{ let mut s = hash_set(v); s.extract_if(|_| true).next() }": 3,
    "{ let mut n = 0u8; for x in hash_set(v) { n += x; if n > 0 { break } } n }": 3,
    "{ let mut n = 0u8; for x in hash_set(v) { n += n + x } n }": 6,
    "{ let mut n = 0u8; for x in hash_set(v) { n = x } n }": 3,
    "{ let mut n = 126i8; for x in hash_set(v) { n += x as i8 * 2 - 4 } n as i32 }": 2,
    "(|| { for x in hash_set(v) { if x > 1 { return x } } 0 })()": 2,
    "{ let mut i = hash_set(v).into_iter(); i.any(|x| x == 1); i.count() }": 3,
    "{ let (s, mut n) = (hash_set(v), 0); s.iter().map(move |x| { n += 1; x * n }).max() }": 3,
    "hash_set((1..=8).map(e).collect()).into_iter().filter(|x| *x > 5).collect::<Vec<_>>()": 6,
    "{ let m = hash_map(v); listed(m.keys().zip(m.values())) == listed(&m) }": 1,
    "{ let mut m = hash_map(v); let first = listed(&m); first == listed(&mut m) && first == listed(m) }": 1,
    "{ let s = hash_set(v.clone()); listed(s) == listed(hash_set(v)) }": 2,
    "{ let mut s = hash_set(v); let first = listed(&s); s.insert(e(1)); first == listed(s) }": 2,
    "v.into_iter().map(|x| Own::of(0, x.key())).collect::<BinaryHeap<_>>().into_sorted_vec()": 1,
}

# What drops a value, or may, beside the collections.
DROPS = [
    *(f"some(a).{call}" for call in ("and(some(b))", "or(some(b))", "xor(some(b))", "zip(some(b))", "unwrap_or(e(b))")),
    *(
        f"some(a).{call}"
        for call in ("ok_or(e(b))", "filter(owning!(|x| x.key() > 1))", "is_some_and(owning!(|x| odd(&x)))")
    ),
    *(
        f"some(a).{call}"
        for call in ("map_or(e(b), owning!(|_x| e(4)))", "is_none_or(owning!(|x| odd(&x)))", "max(some(b))")
    ),
    "{ let x = e(8); some(a).map_or_else(move || x.key(), owning!(|x| x.key())) }",
    *(f"{{ let mut o = some(a); o.{call}; o }}" for call in ("insert(e(b))", "get_or_insert(e(b))", "replace(e(b))")),
    *(
        f"{{ let mut o = some(a); o.{call}; o }}"
        for call in ("take_if(owning!(|x| x.key() > 1))", "clone_from(&some(b))")
    ),
    *(
        f"ok(a).{call}"
        for call in ("ok()", "err()", "and(ok(b))", "or(ok(b))", "unwrap_or(e(b))", "unwrap_or_default()")
    ),
    *(
        f"ok(a).{call}"
        for call in ("map_or(e(b), owning!(|_x| e(4)))", "is_ok_and(owning!(|x| odd(&x)))", "into_iter().next()")
    ),
    *(
        f"ok(a).{call}"
        for call in ("is_err_and(owning!(|x| odd(&x)))", "map_err(owning!(|_x| e(4)))", "map(owning!(|_x| 1))")
    ),
    *(
        f"ok(a).{call}"
        for call in ("and_then(owning!(|_x| ok(b)))", "or_else(owning!(|_x| ok(b)))", "inspect(owning!(|_x| ()))")
    ),
    "{ let x = e(8); ok(a).map_or_else(move |y| x.key() + y.key(), owning!(|x| x.key())) }",
    *(
        "{ let mut r = ok(a); r.clone_from(&ok(b)); r }",
        "(|| Ok::<_, T>((ok(a)?, ok(b)?)))()",
        "(a > b).then_some(e(1))",
    ),
    *(f"T::of(a as i32 % 9, 1).{call}" for call in ("max(e(b))", "min(e(b))", "clamp(e(1), e(2))")),
    *(f"std::cmp::{end}_by(e(a), e(b), owning!(|x, y| odd(x).cmp(&odd(y))))" for end in ("min", "max")),
    *(f"std::cmp::{end}_by_key(e(a), e(b), owning!(|x| T::of(x.key() / 2, x.key())))" for end in ("min", "max")),
    *(f"flow(a).{call}" for call in ("break_value()", "continue_value()", "map_break(owning!(|_x| 1)).is_break()")),
    *("{ let mut x = Box::new(e(a)); x.clone_from(&Box::new(e(b))); *x = e(3); x }", "std::mem::forget(e(a))"),
    *(
        "{ let mut x = (e(a), e(b)); x.clone_from(&(e(4), e(5))); std::mem::take(&mut x).1 }",
        "drop(std::hint::black_box(e(a)))",
    ),
    *(
        "{ let mut x = e(a); std::mem::replace(&mut x, e(b)); x }",
        "<[T; 2]>::from((e(a), e(b)))",
        "(e(a)..e(b)).is_empty()",
    ),
    *on("deque", "c.clone().into_iter().last()", "c.drain(..).nth(1)", "c.clone().into_iter().nth(a)"),
    *on("list", "c.clone().into_iter().last()", "c.clone().into_iter().nth(a)"),
    *on("tree_set", "c.clone().into_iter().last()", "c.clone().into_iter().max()", "c.clone().into_iter().nth(a)"),
    *(
        f"v.into_iter().zip(w).collect::<BTreeMap<_, _>>().{call}"
        for call in ("into_keys().nth(1)", "into_values().last()")
    ),
    *(
        f"{{ let mut m = {name}::from([(e(1), e(2))]); m.insert(e(a), e(b));"
        " m.entry(e(b)).or_insert(e(7)); m.remove(&e(1)) }"
        for name in ("BTreeMap", "HashMap")
    ),
    "{ let mut m = BTreeMap::from([(1, e(2)), (a, e(3)), (1, e(4))]);"
    " m.append(&mut BTreeMap::from([(b, e(5))])); m.len() }",
]
