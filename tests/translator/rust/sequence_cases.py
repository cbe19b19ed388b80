"""Expressions over the vectors `v` and `w` and the positions `a` and `b`. `sequence_cases.rs` has the helpers."""

RANGES = ("a..b", "a..", "..b", "..", "a..=b", "..=b", "(Excluded(a), Included(b))")
CHUNKS = ("chunks", "rchunks", "chunks_exact", "rchunks_exact")
SPLITS = ("split{}(odd)", "rsplit{}(odd)", "split_inclusive{}(odd)", "chunk_by{}(|x, y| x.key() < y.key())")

LOOKING = [
    *("(v.len(), v.is_empty())", "(v.first(), v.last())", "&v[a]", "(v.get(a), v.get(a..b))", "v.get(a..=b)"),
    *(f"&v[{range_}]" for range_ in RANGES),
    *("&v[1..][a..][..b]", "&v.as_slice()[a..b]", "v.split_at(a)", "v.split_at_checked(a)"),
    "{ let mut r = a % 9..=b % 9; r.by_ref().count(); &v[r] }",
    *("(v.split_first(), v.split_last())", "v.get(a).map(|_| unsafe { v.get_unchecked(a) })"),
    "{ let mut s = &v[..]; ((s.split_off_first(), s.split_off_last()), s) }",
    "match &v[..] { [] => 0, [x] => x.code(), [x, rest @ .., y] => (x, (rest, y)).code() }",
    *("v.contains(&e(a))", "(v.starts_with(&w), v.ends_with(&w))", "(v.strip_prefix(&w[..]), v.strip_suffix(&[e(1)]))"),
    *("(*v == w, v[..] != w)", "(*v == [e(1), e(2)], [e(1), e(2)] == &v[..])", "(&mut v[..] == w, *v == &[e(7)])"),
    *("(*v < w, v[..] >= w[..])", "(Ord::cmp(v, &w), v[..].partial_cmp(&w))", "(hashed(&v), hashed(&[e(a), e(b)]))"),
    *("(v.is_sorted(), v.is_sorted_by(|x, y| x > y))", "v.is_sorted_by_key(odd)", "<&[T]>::default()"),
]
ITERATING = [
    *(f"both(v.{items}, a, b)" for items in ("iter()", "iter_mut().map(bump)", "drain(..)", "windows(2)")),
    *("both(take(v).into_iter(), a, b)", "both(three(take(v)).into_iter(), a, b)", "each(v.windows(a))"),
    *(f"both(v.{name}(2), a, b)" for name in CHUNKS),
    *(f"each(v.{name}(a).rev())" for name in CHUNKS),
    *(f"each(v.{name}_mut(a).map(stamp))" for name in CHUNKS),
    *("both(v.chunks_mut(2).map(stamp), a, b)", "(v.chunks_exact(a).remainder(), v.rchunks_exact(a).remainder())"),
    *("stamp(v.chunks_exact_mut(a).into_remainder())", "(v.chunks(a).count(), v.chunks(a).last())"),
    *(f"both(v.{split.format('')}, a, b)" for split in SPLITS),
    *(f"both(v.{split.format('_mut')}.map(stamp), a, b)" for split in SPLITS),
    *("each(v.splitn(a, odd))", "each(v.rsplitn(a, odd))", "each(v.splitn_mut(a, odd).map(stamp))"),
    "{ let mut i = v.iter(); i.nth(a); (i.clone().count(), (i.as_slice(), i.last())) }",
    "{ let mut i = v.iter_mut(); i.nth_back(a); i.next(); stamp(i.into_slice()) }",
    "{ let mut i = take(v).into_iter(); i.next(); stamp(i.as_mut_slice()); each(i.clone()) }",
    "{ let mut i = take(v).into_iter(); i.nth(a); i.next_back(); i.collect::<Vec<_>>() }",
    *("(v.iter().position(odd), v.iter().rposition(odd))", "(v.iter().max(), v.iter().min())"),
    "for (i, (x, y)) in v.iter_mut().zip(&w).enumerate().skip(a) { *x = e(i + y.key() as usize) }",
]
CHANGING = [
    *("v.push(e(a))", "v.pop()", "v.pop_if(|x| odd(x))", "v.insert(a, e(b))", "v.remove(a)", "v.swap_remove(a)"),
    *(
        "if a <= v.len() { unsafe { v.set_len(a) } }",
        "Vec::<Option<u8>>::with_capacity(b << 63).len()",
        "vec![(a, Equal); b % 3]",
    ),
    *("v.truncate(a)", "v.clear()", "v.split_off(a)", "{ v.append(&mut w); w }", "v.resize(a % 9, e(b))"),
    *("v.resize_with(a % 9, || e(b))", "v.extend_from_slice(&w)", "v.extend_from_within(a..b)", "v.clone()"),
    *(f"each(v.drain({range_}))" for range_ in ("a..b", "a..=b", "(Excluded(a), Unbounded)")),
    *("v.drain(a..).next()", "each(v.splice(a..b, w))", "each(v.extract_if(a.., |x| odd(x)).take(b))"),
    *("v.retain(odd)", "v.retain_mut(|x| bump(x) % 3 > 0)", "v.dedup()", "v.dedup_by_key(|x| x.key() / 3)"),
    *("v.dedup_by(|x, y| { bump(y); x < y })", "v.clone_from(&w)", "v[a] = e(b)", "stamp(&mut v[a..b])"),
    *("v.get_mut(a).map(bump)", "v.get_mut(a..=b).map(stamp)", "(v.first_mut().map(bump), v.last_mut().map(bump))"),
    "{ let (x, y) = v.split_at_mut(a); (stamp(y), stamp(x)) }",
    *("v.split_first_mut().map(|(x, y)| (stamp(y), bump(x)))", "v.split_last_mut().map(|(x, y)| (bump(x), stamp(y)))"),
    "{ let mut s = &mut v[..]; (s.split_off_last_mut().map(bump), stamp(s)) }",
    "if let [x, rest @ .., y] = &mut v[..] { std::mem::swap(x, y); stamp(rest); }",
    *("v.get_disjoint_mut([a, b]).map(|[x, y]| bump(x) - bump(y)).map_err(|error| error == OUTSIDE)", "v.swap(a, b)"),
    *("v[a..].reverse()", "v.rotate_left(a)", "v[1..].rotate_right(a)", "v[a..].fill(e(b))", "v.fill_with(|| e(a))"),
    *("v[a..].clone_from_slice(&w)", "v[a..].swap_with_slice(&mut w)", "v[a..].to_vec()", "v[a..].to_owned()"),
    *("[take(v), w].concat()", "[&v[..], &w, &[]].join(&e(a))", "[&v[..], &w].join(&w[..])"),
    "{ let mut r: Vec<&mut T> = v.iter_mut().collect(); r.retain(|x| odd(x)); r.rotate_left(a); r.pop().map(bump) }",
    "{ let mut r: Vec<&mut T> = v.iter_mut().collect(); r.drain(a..b).next_back().map(bump); bump(r.remove(0)) }",
]
MAKING = [
    *("vec![e(b); a % 9]", "vec![e(a), e(b)]", "vec![w; a % 4]", "Vec::<T>::with_capacity(a)", "v.reserve(a)"),
    *("Vec::from([e(a), e(b)])", "Vec::<T>::from(&v[a..])", "Box::<[T]>::from(&v[a..]).into_vec()"),
    *("take(v).into_boxed_slice().clone()", "<[T; 2]>::try_from(take(v))", "stamp(w.leak())"),
    *("each(v.drain(..).collect::<Box<[T]>>().into_iter())", "v.extend(w)", "v.extend(w.into_iter().filter(odd))"),
    *("v.iter().cloned().partition::<Vec<_>, _>(odd)", "v.iter().enumerate().unzip::<_, _, Vec<_>, Vec<&T>>()"),
    *("v.iter().map(|x| (x.key() > 1).then_some(x)).collect::<Option<Vec<_>>>()", "(a..).collect::<Vec<_>>()"),
    *("Brittle(a % 7 + b % 7).collect::<Vec<_>>()", "v.iter().cycle().skip(1).take(a % 9).collect::<Vec<_>>()"),
    *("three(take(v)).map(|x| (x.key(), x))", "three(take(v)).clone()", "<[T; 2]>::default()"),
    *("three(take(v)) < three(w)", "&three(take(v))[a..]", "three(take(v)).each_mut().map(bump)"),
    *("std::array::repeat::<_, 3>(e(a))", "vec![three(take(v)), three(w)].into_flattened()"),
    "{ let mut x = three(take(v)); x.clone_from(&three(w)); x }",
    "{ let mut m = vec![take(v), w]; m.swap(0, 1); m[a].push(e(b)); m.into_iter().flatten().collect::<Vec<_>>() }",
]
SORTED = "{{ v.sort(); {} }}"
SORTING = [
    *("v.sort()", "v[a..].sort_by(|x, y| y.cmp(x))", "v.sort_by_key(|x| Reverse(x.key() % 3))"),
    *("v.sort_by_cached_key(|x| x.key() % 4)", "{ v.sort_unstable(); keys(take(v)) }"),
    "{ v.sort_unstable_by_key(|x| -x.key()); keys(take(v)) }",
    "{ let mut log = 0; v.truncate(20); v.sort_by(|x, y| { log = (log, (x, y)).code(); x.cmp(y) }); log }",
    "{ let (x, y, z) = w.select_nth_unstable(a); ((x.iter().max().map(T::key), y.key()), z.iter().min().map(T::key)) }",
    *map(SORTED.format, ("v.binary_search(&e(a))", "v.binary_search_by_key(&e(b).key(), T::key)")),
    *(SORTED.format("v.partition_point(|x| *x < e(a))"), "v.binary_search_by(|x| x.cmp(&e(a)))"),
]
ANY = LOOKING + ITERATING + CHANGING + MAKING + SORTING
COPIED = [
    *("v[a..].copy_from_slice(&w)", "v.copy_within(a..b, 2)", "v.copy_within(..=a, b)", "w.repeat(a % 4)"),
    *("v.extend(&w)", "v.extend(w.iter().rev())", "<[T; 2]>::try_from(&v[a..]).ok()", "std::slice::from_ref(&v[a])"),
    *("<&[T; 2]>::try_from(&v[a..]).ok()", "(v.first_chunk::<2>(), v.split_last_chunk::<2>())", "v.as_chunks::<2>()"),
    *("both(v.array_windows::<2>(), a, b)", "[[e(a); 2], [e(b); 2]].as_flattened()", "vec![0u32; a << 62].len()"),
    *("u32::from_be_bytes(v[a..a + 4].try_into().ok().unwrap()) as usize", "(a.to_ne_bytes(), b.to_be_bytes())"),
    "i128::from_le_bytes((a as u128 * 77).to_be_bytes()) < 0",
]
