"""Expressions over two texts `s` and `t` and two numbers `a` and `b`. text_cases.rs has their helpers."""

RANGES = ("a..b", "a..", "..b", "..", "a..=b", "..=b")
CLASSES = ("first(t)", "[' ', 'é']", "&[',', 'a'][..]", "char::is_alphabetic")
SPLITS = ("split", "rsplit", "split_terminator", "rsplit_terminator", "split_inclusive", "matches", "rmatch_indices")
SEARCHES = ("contains", "starts_with", "ends_with", "find", "rfind", "split_once", "rsplit_once", "strip_prefix")
SEARCHES += ("strip_suffix", "trim_start_matches", "trim_end_matches")
TRIMS = ("trim", "trim_start", "trim_end", "trim_ascii", "trim_ascii_start", "trim_ascii_end")

STR = [
    *(f"&s[{range_}]" for range_ in RANGES),
    *(f"s.get({range_})" for range_ in RANGES),
    *("s.get((Excluded(a), Included(b)))", "s.get(a..b).map(|_| unsafe { s.get_unchecked(a..b) })"),
    *("(s.len(), s.is_empty())", "s.is_char_boundary(a)", "(s.floor_char_boundary(a), s.ceil_char_boundary(a))"),
    *("s.split_at(a)", "s.split_at_checked(a)", "s.repeat(a)", "s.as_bytes()", "(s == t, s != t)", "s.cmp(t)"),
    *("[s < t, s <= t, s > t, s >= t]", "s.max(t)", "hashed(s)", "hashed((s.to_owned(), Cow::from(t)))"),
    *(f"both(s.{name}(), a)" for name in ("chars", "char_indices", "bytes", "lines", "split_whitespace")),
    *(f"each(s.{name}())" for name in ("chars", "encode_utf16", "lines", "split_ascii_whitespace")),
    *("both(s.split_ascii_whitespace(), a)", "(s.lines().last(), s.split_whitespace().count())"),
    *(
        f"{{ let mut i = s.{name}(); ((i.nth(a), i.nth_back(b)), (i.clone().count(), i.last())) }}"
        for name in ("chars", "char_indices", "bytes")
    ),
    "{ let mut i = s.char_indices(); i.nth(a); i.next_back(); (i.offset(), i.as_str()) }",
    *(f"s.{name}()" for name in (*TRIMS, "to_lowercase", "to_uppercase", "to_ascii_lowercase", "to_ascii_uppercase")),
    *("(s.is_ascii(), s.eq_ignore_ascii_case(t))", "s.as_bytes().to_ascii_uppercase()", "s.as_bytes().trim_ascii()"),
    *(f"each(s.escape_{name}())" for name in ("debug", "default", "unicode")),
    *(f"each(first(s).escape_{name}())" for name in ("debug", "default", "unicode")),
    *("both(first(s).to_uppercase(), a)", "first(s).to_lowercase().to_string()", "both((a as u8).escape_ascii(), b)"),
    *("first(s).encode_utf8(&mut [0; 4][..a % 5]).to_owned()", "first(s).encode_utf16(&mut [0; 2][..a % 3]).to_vec()"),
    *(f"s.parse::<{type_}>()" for type_ in ("u8", "i8", "i64", "i128", "bool", "char", "String")),
    *("s.parse::<NonZeroU8>().map(u8::from)", "i32::from_str_radix(s, (a as u32).wrapping_mul(4))"),
    *("u8::from_str(s).err().map(|e| *e.kind() == IntErrorKind::Empty)", "s.parse::<u8>() == t.parse()"),
    *("str::from_utf8(&spliced(s, t, a, b)).map(str::len)", "String::from_utf8(spliced(s, t, a, b))"),
    "str::from_utf8(&spliced(s, t, a, b)).err().map(|e| (e.valid_up_to(), e.error_len()))",
    *("Shown(shown(String::from_utf8_lossy(&spliced(s, t, a, b))))", "String::from_utf16(&units(s, a)).ok()"),
    *("String::from_utf16_lossy(&units(s, a))", "each(char::decode_utf16(units(s, a)))"),
    "unsafe { (str::from_utf8_unchecked(s.as_bytes()), String::from_utf8_unchecked(t.into())) }",
]
PATTERNS = [
    *(f"s.{name}({pattern})" for name in SEARCHES for pattern in ("t", "first(t)")),
    *(f"each(s.{name}(t))" for name in (*SPLITS, "rmatches", "match_indices")),
    *(f"both(s.{name}(first(t)), a)" for name in (*SPLITS, "rmatches", "match_indices")),
    *(f"each(s.{name}(a, {pattern}))" for name in ("splitn", "rsplitn") for pattern in ("t", "first(t)")),
    *(f"(s.trim_matches({pattern}), s.find({pattern}))" for pattern in CLASSES),
    *("s.find(&t.to_string())", "s.find(&t)", "s.rfind(&['a', 'é'])", 's.replace(t, "€-")', 's.replacen(t, "", a)'),
    *('s.replace(first(t), "xy")', "{ let mut i = s.split(t); i.next(); (each(i.clone()), i.last()) }"),
    *(
        f"{{ let mut seen = String::new(); let p = |c| {{ seen.push(c); seen.len() % 3 != a % 3 }}; ({call}, seen) }}"
        for call in ("s.trim_matches(p)", "both(s.split(p), b)", "s.rfind(p)", "s.ends_with(p)", 's.replacen(p, "", 2)')
    ),
]
# Where a range has several faults, the message says which one the library blames.
ALL_RANGES = (*RANGES, "(Included(a), Included(b))", "(Excluded(a), Excluded(b))", "{ let mut r = a..=b; r.next(); r }")
BOUNDARIES = [
    *(f"&{whole}[{range_}]" for whole in ("s", "s.as_bytes()") for range_ in ALL_RANGES),
    *(f"s.get({range_})" for range_ in ALL_RANGES[-3:]),
    *("s.to_string()[a..=b].len()", "changed(s, |x| x[a..=b].make_ascii_uppercase())"),
    *(f"changed(s, |x| x.{call})" for call in ("drain(a..=b).count()", "extend_from_within(a..=b)")),
    "changed(s, |x| x.replace_range((Excluded(a), Included(b)), t))",
]
CHANGES = [
    *("x.push(first(t))", "x.push_str(t)", "(x.pop(), x.pop())", "x.clear()", "x.truncate(a)", "x.remove(a)"),
    *("x.insert(a, first(t))", "x.insert_str(a, t)", "x.retain(|c| !t.contains(c))", "x.split_off(a)", "*x += t"),
    *("both(x.drain(a..b), b)", "x.drain(..=b).as_str().len()", "x.replace_range(a..b, t)", "x.reserve(a)"),
    *("x.extend_from_within(a..)", "x[a..b].make_ascii_uppercase()", "x.get_mut(..a).map(str::make_ascii_lowercase)"),
    "{ let (p, q) = x.split_at_mut(a); p.make_ascii_uppercase(); q.make_ascii_lowercase() }",
    *("x.extend(t.chars().rev())", "x.extend([t, t])", "x.extend(&['a', 'é'])", "t.clone_into(x)"),
    *('write!(x, "{a}{t:?}")', "x.write_char(first(t))", "x.extend(std::iter::repeat_n('é', a))"),
]
STRING = [
    *(f"changed(s, |x| {change})" for change in CHANGES),
    *("String::with_capacity(a)", "String::from(first(s)) + t", "s.to_string()[a..b].len()", "Vec::from(s)"),
    *("Box::<str>::from(s).clone().into_string()", "Box::<[u8]>::from(s.to_owned().into_boxed_str())"),
    *("s.to_owned().leak()", "s.to_owned().cmp(&t.to_owned())", "String::try_from(spliced(s, t, a, b)).is_ok()"),
    "{ let x = s.to_string(); [x == t, x == *t, t == x, *t == x, x == Cow::from(t), Cow::from(t) == s, x != t] }",
    *(f"s.split(t){items}.collect::<String>()" for items in ("", ".map(String::from)", ".map(Cow::from)")),
    *("s.chars().rev().collect::<Box<str>>()", "s.chars().collect::<Cow<str>>()", "[s, t, s].concat()"),
    *("s.split(' ').collect::<Vec<_>>().join(t)", "[s.to_owned(), String::default()].join(t)"),
    *("Cow::from(s) + t", "Cow::from(s) + Cow::from(t.to_owned())", "Cow::from(s).cmp(&t.into())"),
    "{ let mut x = Cow::from(s); if a > 1 { x.to_mut().push('!') } (x.clone(), x.into_owned()) }",
    "{ let mut x = Cow::from(s.as_bytes()); if a > 1 { x.to_mut().pop(); } (x == t.as_bytes(), x) }",
    *("Cow::<str>::default()", "Borrow::<str>::borrow(&s.to_owned()).len()", "s.as_bytes().to_owned()"),
    *("boxed(s, t)", "boxed(s, t).err().map(|e| e.source().map(|cause| cause.to_string()))"),
    "boxed(s, t).err().map(|e| (e.is::<ParseIntError>(), e.downcast_ref::<Fault>().map(Fault::to_string)))",
    "boxed(s, t).err().map(|e| e.downcast::<Fault>().map(|x| x.to_string()))",
    "boxed(s, t).map_err(|mut e| { e.downcast_mut().map(|x| *x = Fault::Empty); e })",
    "Box::<dyn Error + Send + Sync>::from(s).to_string()",
]
NUMBER = "(a as i64).wrapping_mul(1250).wrapping_sub(b as i64)"
INTEGER_FORMATS = ("", "+", "7", "<7", "é^+8", "07", "#x", "#010X", "#b", "o", "*<#9o", "x?", "#06X?", "e", ".0E")
DEBUGGED = [
    *("tree(s)", "Wide { a: 1, b: (), c: true, d: first(s), e: Unit, f: [-1] }", "Long(1, 2, 3, 4, 5, 6)"),
    *("((a,), (s, t.to_owned()), [[0u8; 0]], Cow::from(s))", "(a..b, a..=b, ..a, ..=a, a.., .., Included(a))"),
    *("(a.cmp(&b), Ok::<_, ()>(Wrapping(a)), NonZero::new(a), std::cmp::Reverse(&mut 1), Saturating(a))", "t.chars()"),
    "with(|f| f.debug_map().entry(&s, &Some(a)).key(&[t]).value(&with(|f| f.write_str(s))).finish())",
    "with(|f| f.debug_set().entries(t.chars()).finish())",
    "with(|f| f.debug_map().entries(t.char_indices()).finish_non_exhaustive())",
    "with(|f| f.debug_list().entries(t.bytes()).finish_non_exhaustive())",
    *(
        f"with(|f| {{ let mut d = f.debug_{kind}(t); for i in 0..a % 3 {{ d.field({field}); }} d.{finish}() }})"
        for kind, field in (("struct", "s, &i"), ("tuple", "&i"))
        for finish in ("finish", "finish_non_exhaustive")
    ),
    "with(|f| { let mut d = f.debug_map(); if a > 1 { d.key(&1); } if b > 1 { d.value(&2); } d.finish() })",
]
FORMATS = [
    *(f'log!("{{:{format_}}}", {NUMBER})' for format_ in INTEGER_FORMATS),
    *(f'log!("({{s:{format_}}})")' for format_ in ("", "?", "9", ">9", "€^9.4", ".2", "a$.b$", "9?")),
    *(f"flat_and_tall(a.wrapping_mul(3), &{value})" for value in DEBUGGED),
    *('log!("{0} {0:?} {0:>3} {0:.0}", first(s))', 'log!("{:6}{:>4?}{:3?}", a > b, (), [a, b])', 'log!("")'),
    'format!("{0:?} {0:.1?} {0:+9.0?} {0:>.11?}", std::time::Duration::from_nanos((a as u64).wrapping_pow(b as u32)))',
    '[1_500, 2_500, 999_950, 10u64.pow(9)].map(|n| format!("{:.0?}", std::time::Duration::from_nanos(n)))',
    'format!("{:?}", (s.as_bytes().iter(), vec![a].into_iter()))',
    f'format!("{{0:012.1E}} {{0:.5e}} {{0:<+9.2e}}", {NUMBER})',
    *(f"({NUMBER}).to_string()", "(i128::MIN.to_string(), u128::MAX.to_string())", "(&&s).to_string()"),
    *('format!("{:x} {:b}", a as i8, Wrapping(b as i16))', 'format!("{1}{{}}{0:.*}", 2, s)', "(a > b).to_string()"),
    *('format!("{:>9}", format_args!("{a}{s}"))', 'format_args!("plain").as_str()', "Box::new(first(s)).to_string()"),
    'format!("{:>+#07.2}", with(|f| { write!(f, "{a:<3}")?; f.pad(s)?; f.pad_integral(a > b, "é", "12") }))',
    'format!("{:é^-#5.1}{0}", with(|f| write!(f, "{:?}", (f.fill(), f.align(), f.width(), f.precision()))))',
    'format!("{:+}{0:-}{0:01}", with(|f| write!(f, "{:?}", (f.sign_plus(), f.sign_minus(), f.sign_aware_zero_pad()))))',
    *(call.format("with(|_| Err(fmt::Error))") for call in ("{}.to_string()", 'format!("{{}}", {})')),
    '{ let mut x = Log(String::new(), a); let w: &mut dyn fmt::Write = &mut x; (write!(w, "{s}-{t}"), x.0) }',
    "fmt::from_fn(|f| f.write_char(first(s))).to_string()",
]
STREAMS = [
    '{ let mut x = Vec::new(); ((write!(x, "{s}{a}"), x.write(t.as_bytes())), x) }',
    '{ let mut x = [0; 6]; let mut w = &mut x[..]; ((write!(w, "{s}{a}"), w.len()), x) }',
    '{ let mut x = Trickle(Vec::new(), a % 2); (writeln!(&mut x, "{s}{t}"), x.0) }',
    "{ use std::io::BufRead; let mut r = s.as_bytes(); r.consume(t.len()); (&mut r).fill_buf().map(<[u8]>::to_vec) }",
    "{ let mut x = [0; 3]; (Trickle(s.into(), 0).read_exact(&mut x), x) }",
    "{ let (mut r, mut x) = (s.as_bytes(), [0; 3]); ((r.read(&mut x[..1]), r.read_exact(&mut x)), (r, x)) }",
    "changed(t, |x| (&spliced(s, t, a, b)[..]).read_to_string(x))",
    *(
        f"{{ let mut x = [0; 3]; let mut c = Cursor::new({inner}); c.set_position(a as u64 % 9); "
        f"let r = c.{call}; ((r, c.position()), (c.into_inner().to_owned(), x)) }}"
        for inner, call in (
            *(("s", "read_exact(&mut x)"), ("s", "read(&mut x)"), ("s", "read_to_end(&mut Vec::new())")),
            *(("Vec::from(s)", "write_all(t.as_bytes())"), ("&mut x[..]", "write_all(t.as_bytes())")),
        )
    ),
    "Err::<(), _>(io::Error::new(ErrorKind::InvalidInput, s))",
    "Err::<(), _>(io::Error::from(ErrorKind::NotFound))",
    "{ let e = io::Error::other(Fault::Empty); (matches!(e.kind(), ErrorKind::Other), e.source().is_some()) }",
]
DROPS = [
    f"noted(|n| {work}, a)"
    for work in (
        *(f"Words(n, {item}).collect::<String>()" for item in ("first(s)", "s", "s.to_owned()")),
        "changed(s, |x| x.extend(Words(n, t)))",
        *(
            f"with(|f| f.debug_{kind}().entries(Pairs(Noisy(n.0, b % 3))).finish()).to_string()"
            for kind in ("list", "map")
        ),
        *("Box::<dyn Error>::from(n).to_string()", '{ let mut n = n; write!(&mut n, "{s}{a}").is_ok() }'),
        '{ let mut port = Box::new(Port(n)); writeln!(port, "{s}{a}").and(port.flush()).is_ok() }',
        "{ let mut x = Cow::Borrowed(&n); x.to_mut().1 += 1; x.clone_from(&Cow::Owned(n.clone())); x.into_owned().1 }",
        "{ let mut x = n.to_owned(); n.clone_into(&mut x); x.1 }",
    )
]
