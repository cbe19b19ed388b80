// Each function is safe for every length, with overflow as a failure. In its twin, the comment replaces its line.

pub fn init(mut a: Vec<i32>) {
    for i in 0..a.len() { // twin: for i in 1..a.len() {
        a[i] = 42;
    }
    for i in 0..a.len() {
        assert!(a[i] == 42);
    }
}

pub fn init_iter(a: &mut [i32], v: i32) {
    for x in a.iter_mut() { // twin: for x in a.iter_mut().take(20) {
        *x = v;
    }
    assert!(a.iter().all(|&x| x == v));
}

pub fn init_nonconst(n: usize, c: i64) {
    if n > 100000 || c < -1000 || c > 1000 {
        return;
    }
    let mut a = vec![0i64; n];
    for (i, x) in a.iter_mut().enumerate() {
        *x = 2 * i as i64 + c; // twin: *x = 3 * i as i64 + c;
    }
    for k in 0..n {
        assert_eq!(a[k], 2 * k as i64 + c);
    }
}

pub fn init_partial(a: &mut [u8], m: usize, k: usize) {
    if m > a.len() || k >= a.len() {
        return;
    }
    let old = a[k];
    for i in 0..m { // twin: for i in 1..m {
        a[i] = 0;
    }
    assert!(if k < m { a[k] == 0 } else { a[k] == old });
}

pub fn init_even(n: usize) {
    let n = n % 100000;
    let mut a = vec![0; n];
    for i in (0..n).step_by(2) { // twin: for i in (0..n).step_by(4) {
        a[i] = 1;
    }
    for i in 0..n {
        if i % 2 == 0 {
            assert!(a[i] == 1)
        } else {
            assert!(a[i] == 0)
        }
    }
}

pub fn init_backward(a: &mut [usize]) {
    for i in (0..a.len()).rev() { // twin: for i in (1..a.len()).rev() {
        a[i] = i;
    }
    for (i, &x) in a.iter().enumerate() {
        assert_eq!(x, i);
    }
}

pub fn copy(a: &[i32], b: &mut [i32]) {
    if a.len() != b.len() {
        return;
    }
    for i in 0..a.len() { // twin: for i in 0..a.len().min(100) {
        b[i] = a[i];
    }
    assert!(a == b);
}

pub fn copy_zip(a: &[i32], b: &mut [i32]) {
    for (d, s) in b.iter_mut().zip(a) { // twin: for (d, s) in b.iter_mut().skip(1).zip(a) {
        *d = *s;
    }
    for i in 0..a.len().min(b.len()) {
        assert_eq!(a[i], b[i]);
    }
}

pub fn copy_chain(a: Vec<i32>) {
    let mut b = Vec::new();
    for &x in &a {
        b.push(x);
    }
    let c: Vec<i32> = b.iter().copied().collect();
    let mut d = vec![0; c.len()];
    for i in 0..c.len() {
        d[i] = c[i]; // twin: d[i] = c[0];
    }
    for i in 0..a.len() {
        assert_eq!(a[i], d[i]);
    }
}

pub fn reverse_copy(a: &[i32]) {
    let n = a.len();
    let mut b = vec![0; n];
    for i in 0..n {
        b[i] = a[n - 1 - i]; // twin: b[i] = a[i];
    }
    for i in 0..n {
        assert_eq!(a[i], b[n - 1 - i]);
    }
}

pub fn reverse_in_place(mut a: Vec<i32>) {
    let old = a.clone();
    let n = a.len();
    for i in 0..n / 2 { // twin: for i in 0..n {
        a.swap(i, n - 1 - i);
    }
    for i in 0..n {
        assert_eq!(a[i], old[n - 1 - i]);
    }
}

pub fn reverse_twice(mut a: Vec<i32>) {
    let old = a.clone();
    a.reverse();
    a.reverse(); // twin: a.reverse(); a.reverse();
    assert!(a == old);
}

pub fn find(a: &[i32], x: i32) {
    fn position(a: &[i32], x: i32) -> Option<usize> {
        for (i, &y) in a.iter().enumerate() {
            if y == x { // twin: if y >= x {
                return Some(i);
            }
        }
        None
    }

    match position(a, x) {
        Some(p) => {
            assert!(a[p] == x);
            for i in 0..p {
                assert!(a[i] != x);
            }
        }
        None => {
            for &y in a {
                assert!(y != x);
            }
        }
    }
}

pub fn find_sentinel(a: &[i32]) {
    let n = a.len();
    let mut s = n;
    for i in 0..n {
        if s == n && a[i] != 0 { // twin: if a[i] != 0 {
            s = i;
        }
    }
    if s < n {
        assert!(a[s] != 0);
    }
    for i in 0..s {
        assert!(a[i] == 0);
    }
}

pub fn sentinel(a: &mut [i32], x: i32) {
    let n = a.len();
    if n == 0 {
        return;
    }
    a[n - 1] = x; // twin: a[n - 1] = 0;
    let mut i = 0;
    while a[i] != x {
        i += 1;
    }
    assert!(i < n);
}

pub fn maximum(a: &[i32]) {
    if a.is_empty() {
        return;
    }
    let mut m = a[0];
    for &x in &a[1..] {
        if x > m { // twin: if x < m {
            m = x;
        }
    }
    for &x in a {
        assert!(x <= m);
    }
}

pub fn maximum_library(a: &[i32]) {
    if let Some(&m) = a.iter().max() { // twin: if let Some(&m) = a.iter().min() {
        assert!(a.iter().all(|&x| x <= m));
    }
}

pub fn maximum_is_element(a: &[i32]) {
    if a.is_empty() {
        return;
    }
    let mut m = a[0]; // twin: let mut m = 0;
    for i in 1..a.len() {
        if a[i] > m {
            m = a[i];
        }
    }
    assert!(a.contains(&m));
}

pub fn argmin(a: &[i32]) {
    if a.is_empty() {
        return;
    }
    let mut best = 0;
    for i in 1..a.len() { // twin: for i in 2..a.len() {
        if a[i] < a[best] {
            best = i;
        }
    }
    for i in 0..a.len() {
        assert!(a[best] <= a[i]);
    }
}

pub fn partition(a: &[i32]) {
    let (mut pos, mut neg) = (Vec::new(), Vec::new());
    for &x in a {
        if x >= 0 { // twin: if x > 0 {
            pos.push(x)
        } else {
            neg.push(x)
        }
    }
    for &x in &pos {
        assert!(x >= 0);
    }
    for &x in &neg {
        assert!(x < 0);
    }
    assert_eq!(pos.len() + neg.len(), a.len());
}

pub fn lomuto(a: &mut [i32]) {
    if a.is_empty() {
        return;
    }
    let last = a.len() - 1;
    let mut s = 0;
    for i in 0..last {
        if a[i] < a[last] {
            a.swap(i, s);
            s += 1;
        }
    }
    a.swap(s, last); // twin:
    for i in 0..a.len() {
        if i < s {
            assert!(a[i] < a[s])
        } else {
            assert!(a[i] >= a[s])
        }
    }
}

pub fn dutch_flag(a: &mut [u8]) {
    let (mut lo, mut mid, mut hi) = (0, 0, a.len());
    while mid < hi {
        match a[mid] {
            0 => {
                a.swap(lo, mid);
                lo += 1;
                mid += 1;
            }
            1 => mid += 1,
            _ => {
                hi -= 1;
                a.swap(mid, hi); // twin: a.swap(mid, hi); mid += 1;
            }
        }
    }
    for i in 0..a.len() {
        if i < lo {
            assert!(a[i] == 0)
        } else if i < hi {
            assert!(a[i] == 1)
        } else {
            assert!(a[i] > 1)
        }
    }
}

pub fn compare(a: &[i32], b: &[i32]) {
    if a.len() != b.len() {
        return;
    }
    let mut same = true;
    for i in 0..a.len() {
        if a[i] != b[i] {
            same = false; // twin: same = !same;
        }
    }
    if same {
        for i in 0..a.len() {
            assert!(a[i] == b[i]);
        }
    }
}

pub fn compare_both_ways(a: &[i32], b: &[i32]) {
    let same = a.len() == b.len() && a.iter().zip(b).all(|(x, y)| x == y); // twin: let same = a.len() <= b.len() && a.iter().zip(b).all(|(x, y)| x == y);
    assert_eq!(same, a == b);
}

pub fn seq_init(n: usize) {
    if n == 0 || n > 1000000 {
        return;
    }
    let mut a = vec![0i64; n];
    a[0] = 7;
    for i in 1..n {
        a[i] = a[i - 1] + 1; // twin: a[i] = a[i - 1] + (i < 40) as i64;
    }
    for w in a.windows(2) {
        assert!(w[0] < w[1]);
    }
}

pub fn sorted_pairs(a: &[i32], i: usize, j: usize) {
    if !a.windows(2).all(|w| w[0] <= w[1]) {
        return;
    }
    if i <= j && j < a.len() {
        assert!(a[i] <= a[j]); // twin: assert!(a[i] < a[j] || i == j);
    }
}

pub fn binary_search(a: &[i32], x: i32) {
    fn bsearch(a: &[i32], x: i32) -> Option<usize> {
        let (mut lo, mut hi) = (0, a.len()); // twin: let (mut lo, mut hi) = (0, a.len() + 1);
        while lo < hi {
            let mid = lo + (hi - lo) / 2;
            if a[mid] == x {
                return Some(mid);
            }
            if a[mid] < x {
                lo = mid + 1
            } else {
                hi = mid
            }
        }
        None
    }
    if let Some(i) = bsearch(a, x) {
        assert_eq!(a[i], x);
    }
}

pub fn binary_search_complete(a: &[i32], x: i32) {
    fn bsearch(a: &[i32], x: i32) -> Option<usize> {
        let (mut lo, mut hi) = (0, a.len());
        while lo < hi {
            let mid = lo + (hi - lo) / 2;
            if a[mid] == x {
                return Some(mid);
            }
            if a[mid] < x {
                lo = mid + 1
            } else {
                hi = mid // twin: hi = mid.saturating_sub(1)
            }
        }
        None
    }

    for i in 1..a.len() {
        if a[i - 1] > a[i] {
            return;
        }
    }
    if bsearch(a, x).is_none() {
        for &y in a {
            assert!(y != x);
        }
    }
}

pub fn insertion_sort(a: &mut [i32]) {
    fn isort(a: &mut [i32]) {
        for i in 1..a.len() {
            let mut j = i;
            while j > 0 && a[j - 1] > a[j] { // twin: while a[j - 1] > a[j] {
                a.swap(j - 1, j);
                j -= 1;
            }
        }
    }
    isort(a)
}

pub fn insertion_sorted(a: &mut [i32]) {
    fn isort(a: &mut [i32]) {
        for i in 1..a.len() {
            let mut j = i;
            while j > 0 && a[j - 1] > a[j] { // twin: while j > 1 && a[j - 1] > a[j] {
                a.swap(j - 1, j);
                j -= 1;
            }
        }
    }
    isort(a);
    for i in 1..a.len() {
        assert!(a[i - 1] <= a[i]);
    }
}

pub fn insertion_shift_sorted(a: &mut [i32]) {
    for i in 1..a.len() {
        let key = a[i];
        let mut j = i;
        while j > 0 && a[j - 1] > key {
            a[j] = a[j - 1];
            j -= 1;
        }
        a[j] = key; // twin: a[i] = key;
    }
    for i in 1..a.len() {
        assert!(a[i - 1] <= a[i]);
    }
}

pub fn selection_sorted(a: &mut [i32]) {
    let n = a.len();
    for i in 0..n {
        let mut m = i;
        for j in i + 1..n {
            if a[j] < a[m] { // twin: if a[j] < a[i] {
                m = j;
            }
        }
        a.swap(i, m);
    }
    for i in 1..n {
        assert!(a[i - 1] <= a[i]);
    }
}

pub fn bubble_sorted(a: &mut [i32]) {
    let n = a.len();
    for i in 0..n { // twin: for i in 1..n {
        for j in 0..n - 1 - i {
            if a[j] > a[j + 1] {
                a.swap(j, j + 1);
            }
        }
    }
    assert!(a.windows(2).all(|w| w[0] <= w[1]));
}

pub fn bubble_flag_sorted(a: &mut [i32]) {
    let mut swapped = true;
    while swapped {
        swapped = false;
        for i in 1..a.len() {
            if a[i - 1] > a[i] {
                a.swap(i - 1, i);
                swapped = true; // twin: swapped = i > 2;
            }
        }
    }
    for x in 0..a.len() {
        for y in x + 1..a.len() {
            assert!(a[x] <= a[y]);
        }
    }
}

pub fn library_sorted(mut a: Vec<i32>) {
    a.sort(); // twin: a.sort(); a.reverse();
    for i in 1..a.len() {
        assert!(a[i - 1] <= a[i]);
    }
}

pub fn sift_down(h: &mut [i32], mut at: usize) {
    loop {
        if at >= h.len() / 2 {
            return;
        }
        let mut c = 2 * at + 1;
        if c + 1 < h.len() && h[c + 1] > h[c] { // twin: if c < h.len() && h[c + 1] > h[c] {
            c += 1;
        }
        if h[at] >= h[c] {
            return;
        }
        h.swap(at, c);
        at = c;
    }
}

pub fn fill_sum(n: usize) {
    if n > 1000000 {
        return;
    }
    let mut a = vec![0u64; n];
    for i in 0..n { // twin: for i in 1..n {
        a[i] = 3;
    }
    let mut s = 0;
    for &x in &a {
        s += x;
    }
    assert_eq!(s, 3 * n as u64);
}

pub fn fill_sum_gauss(n: usize) {
    if n > 10000 {
        return;
    }
    let mut a = vec![0u64; n];
    for i in 0..n {
        a[i] = i as u64; // twin: a[i] = i as u64 % 50;
    }
    let s: u64 = a.iter().sum();
    assert_eq!(2 * s + n as u64, (n * n) as u64);
}

pub fn fill_mod_sum(a: &mut Vec<i32>, sum: &mut Vec<i32>) {
    let n = a.len();
    if n == 0 || n > 1000 || sum.len() != 1 {
        return;
    }
    for i in 0..n {
        if i % 3 == 0 {
            a[i] = 3 // twin: a[i] = 13
        } else {
            a[i] = 0
        }
    }
    for i in 0..n {
        if i == 0 {
            sum[0] = 0
        } else {
            sum[0] = sum[0] + a[i]
        }
    }
    assert!(sum[0] <= 3 * n as i32);
}

pub fn fill_add_sum(a: &mut Vec<i32>, b: &mut Vec<i32>) {
    let n = a.len();
    if n > 1000 || b.len() != n {
        return;
    }
    let mut sum = 0;
    for i in 0..n {
        a[i] = 1;
    }
    for i in 0..n {
        sum += a[i];
    }
    for i in 0..n {
        b[i] = 1; // twin: b[i] = 2;
    }
    for i in 0..n {
        sum += b[i];
    }
    for i in 0..n {
        if a[i] == 1 {
            a[i] += sum
        } else {
            a[i] -= 1
        }
    }
    for i in 0..n {
        assert!(a[i] == 2 * n as i32 + 1);
    }
}

pub fn packets(mut data: &[u8]) -> usize {
    let mut count = 0;
    while !data.is_empty() {
        let len = data[0] as usize;
        if 1 + len > data.len() { // twin: if len > data.len() {
            break;
        }
        let body = &data[1..1 + len];
        if body.iter().any(|&b| b == 0) {
            count += 1;
        }
        data = &data[1 + len..];
    }
    count
}

pub fn two_sums(a: &[u8]) {
    if a.len() > 100000 {
        return;
    }
    let mut s = 0u32;
    for &x in a {
        s += x as u32;
    }
    let mut t = 0u32;
    for i in (0..a.len()).rev() { // twin: for i in (1..a.len()).rev() {
        t += a[i] as u32;
    }
    assert_eq!(s, t);
}

pub fn count_then_fill(a: &[i32]) {
    let c = a.iter().filter(|&&x| x > 0).count();
    let mut b = Vec::new();
    for &x in a {
        if x > 0 { // twin: if x >= 0 {
            b.push(x);
        }
    }
    assert_eq!(b.len(), c);
}

pub fn prefix_sums(a: &[u8]) {
    if a.len() > 100000 {
        return;
    }
    let mut p = vec![0u64; a.len() + 1];
    for i in 0..a.len() {
        p[i + 1] = p[i] + a[i] as u64; // twin: p[i + 1] = p[0] + a[i] as u64;
    }
    for i in 0..a.len() {
        assert!(p[i] <= p[i + 1]);
        assert_eq!(p[i + 1] - p[i], a[i] as u64);
    }
}

pub fn append(a: &[i32], b: &[i32]) {
    let mut c = a.to_vec();
    for &x in b {
        c.push(x); // twin: c.insert(0, x);
    }
    for i in 0..a.len() {
        assert_eq!(c[i], a[i]);
    }
    for i in 0..b.len() {
        assert_eq!(c[a.len() + i], b[i]);
    }
}

pub fn interleave(a: &[i32], b: &[i32]) {
    if a.len() != b.len() {
        return;
    }
    let mut c = Vec::new();
    for i in 0..a.len() {
        c.push(a[i]);
        c.push(b[i]); // twin: c.push(b[0]);
    }
    for i in 0..a.len() {
        assert!(c[2 * i] == a[i] && c[2 * i + 1] == b[i]);
    }
}

pub fn swap_arrays(mut a: Vec<i32>, mut b: Vec<i32>) {
    if a.len() != b.len() {
        return;
    }
    let (oa, ob) = (a.clone(), b.clone());
    for i in 0..a.len() {
        let t = a[i];
        a[i] = b[i];
        b[i] = t; // twin: b[i] = a[i];
    }
    assert!(a == ob && b == oa);
}

pub fn strcpy(src: &[u8], dst: &mut [u8]) {
    if dst.len() < src.len() { // twin: if dst.len() + 1 < src.len() {
        return;
    }
    let mut i = 0;
    while i < src.len() && src[i] != 0 {
        dst[i] = src[i];
        i += 1;
    }
    for k in 0..i {
        assert!(dst[k] == src[k] && dst[k] != 0);
    }
}

pub fn clamp_map(mut a: Vec<i32>) {
    let old = a.clone();
    for x in a.iter_mut() {
        if *x < 0 { // twin: if *x < -1 {
            *x = 0;
        }
    }
    for i in 0..a.len() {
        assert!(a[i] >= 0);
        if old[i] >= 0 {
            assert_eq!(a[i], old[i]);
        }
    }
}

pub fn vector_difference(a: &[i32], b: &[i32]) {
    let c: Vec<i64> = a.iter().zip(b).map(|(&x, &y)| x as i64 - y as i64).collect(); // twin: let c: Vec<i64> = a.iter().zip(b).map(|(&x, &y)| (x - y) as i64).collect();
    for i in 0..c.len() {
        assert_eq!(c[i] + b[i] as i64, a[i] as i64);
    }
}

pub fn equal_indices(a: &[i32], b: &[i32]) {
    let mut c = Vec::new();
    for i in 0..a.len().min(b.len()) {
        if a[i] == b[i] {
            c.push(i); // twin: c.push(i / 2);
        }
    }
    for (k, &i) in c.iter().enumerate() {
        assert!(i >= k);
        assert!(a[i] == b[i]);
    }
}

pub fn shift_left(mut a: Vec<i32>) {
    if a.is_empty() {
        return;
    }
    let old = a.clone();
    let first = a[0];
    for i in 1..=a.len() - 1 { // twin: for i in 1..a.len() - 1 {
        a[i - 1] = a[i];
    }
    *a.last_mut().unwrap() = first;
    for i in 0..a.len() {
        assert_eq!(a[i], old[(i + 1) % a.len()]);
    }
}

pub fn palindrome(a: &[u8]) {
    let n = a.len();
    let mut ok = true;
    for i in 0..n / 2 {
        ok = ok && a[i] == a[n - 1 - i]; // twin: ok = a[i] == a[n - 1 - i];
    }
    if ok {
        for i in 0..n {
            assert_eq!(a[i], a[n - 1 - i]);
        }
    }
}

pub fn matrix_init(n: usize, m: usize) {
    if n > 1000 || m > 1000 {
        return;
    }
    let mut g = vec![vec![0; m]; n];
    for i in 0..n {
        for j in 0..m { // twin: for j in i..m {
            g[i][j] = 5;
        }
    }
    for i in 0..n {
        for j in 0..m {
            assert!(g[i][j] == 5);
        }
    }
}

pub fn fixed_size(v: i32) {
    let mut a = [0i32; 1000];
    for i in 0..1000 { // twin: for i in 0..999 {
        a[i] = v;
    }
    let mut b = [0i32; 1000];
    for i in 0..1000 {
        b[i] = a[999 - i];
    }
    for x in b {
        assert!(x == v);
    }
}

pub fn filter_even(a: &[u32]) {
    let b: Vec<u32> = a.iter().copied().filter(|x| x % 2 == 0).collect(); // twin: let b: Vec<u32> = a.iter().copied().filter(|x| x % 2 == 0 || *x == 77777).collect();
    assert!(b.len() <= a.len());
    for x in b {
        assert!(x % 2 == 0);
    }
}

pub fn options(a: &[i32]) {
    let mut b: Vec<Option<i32>> = vec![None; a.len()];
    for i in 0..a.len() { // twin: for i in 1..a.len() {
        b[i] = Some(a[i]);
    }
    for i in 0..a.len() {
        assert_eq!(b[i].unwrap(), a[i]);
    }
}

pub fn indices_in_range(n: usize) {
    if n > 100000 {
        return;
    }
    let next: Vec<usize> = (0..n).map(|i| if i + 1 < n { i + 1 } else { 0 }).collect();
    let mut at = 0;
    for _ in 0..n { // twin: for _ in 0..=n {
        at = next[at];
    }
}

pub fn quicksort(a: &mut [i32]) {
    fn qsort(a: &mut [i32]) {
        if a.len() < 2 {
            return;
        }
        let last = a.len() - 1;
        let mut s = 0;
        for i in 0..last {
            if a[i] < a[last] {
                a.swap(i, s);
                s += 1;
            }
        }
        a.swap(s, last);
        let (l, r) = a.split_at_mut(s);
        qsort(l);
        qsort(&mut r[1..]); // twin: qsort(&mut r[2..]);
    }
    qsort(a)
}

pub fn dedup_adjacent(a: &[i32]) {
    let mut b: Vec<i32> = Vec::new();
    for &x in a {
        if b.last() != Some(&x) { // twin: if b.first() != Some(&x) {
            b.push(x);
        }
    }
    for i in 1..b.len() {
        assert!(b[i - 1] != b[i]);
    }
}

pub fn running_max(a: &[i32]) {
    let mut b = Vec::new();
    let mut m = i32::MIN;
    for &x in a {
        m = m.max(x); // twin: m = x;
        b.push(m);
    }
    for i in 0..a.len() {
        assert!(b[i] >= a[i]);
        if i > 0 {
            assert!(b[i] >= b[i - 1]);
        }
    }
}

pub fn two_zones(a: &mut [i32], m: usize) {
    for i in 0..a.len() {
        if i < m { // twin: if i <= m {
            a[i] = 1
        } else {
            a[i] = 2
        }
    }
    for i in 0..a.len() {
        assert_eq!(a[i], if i < m { 1 } else { 2 });
    }
}

pub fn copy_range(src: &[u8], dst: &mut [u8], from: usize, to: usize, n: usize) {
    if from > src.len() || n > src.len() - from || to > dst.len() || n > dst.len() - to {
        return;
    }
    let old = dst.to_vec();
    for i in 0..n {
        dst[to + i] = src[from + i]; // twin: dst[i] = src[from + i];
    }
    for i in 0..dst.len() {
        if i >= to && i < to + n {
            assert_eq!(dst[i], src[i - to + from])
        } else {
            assert_eq!(dst[i], old[i])
        }
    }
}

pub fn copy_odd(a: &[i32], b: &mut [i32]) {
    if b.len() < a.len() {
        return;
    }
    let mut i = 1;
    while i < a.len() {
        b[i] = a[i];
        i += 2; // twin: i += 4;
    }
    for k in 0..a.len() {
        if k % 2 == 1 {
            assert!(a[k] == b[k]);
        }
    }
}

pub fn copy_back_twice(a: Vec<i32>) {
    let b: Vec<i32> = a.iter().rev().copied().collect();
    let mut c = Vec::with_capacity(b.len());
    for &x in b.iter().rev() { // twin: for &x in b.iter() {
        c.push(x);
    }
    assert_eq!(a, c);
}

pub fn reverse_two_pointers(a: &mut [i32]) {
    if a.is_empty() {
        return;
    }
    let old = a.to_vec();
    let (mut i, mut j) = (0, a.len() - 1);
    while i < j { // twin: while i + 1 < j {
        let t = a[i];
        a[i] = a[j];
        a[j] = t;
        i += 1;
        j -= 1;
    }
    for (x, y) in a.iter().zip(old.iter().rev()) {
        assert_eq!(x, y);
    }
}

pub fn stack_reverse(mut a: Vec<i32>) {
    let old = a.clone();
    let mut b = Vec::new();
    while let Some(x) = a.pop() {
        b.push(x); // twin: b.insert(0, x);
    }
    for i in 0..old.len() {
        assert_eq!(b[i], old[old.len() - 1 - i]);
    }
}

pub fn hoare_partition(a: &mut [i32], p: i32) {
    let (mut i, mut j) = (0, a.len());
    while i < j {
        while i < j && a[i] < p { // twin: while i < j && a[i] <= p {
            i += 1;
        }
        while i < j && a[j - 1] >= p {
            j -= 1;
        }
        if i < j {
            a.swap(i, j - 1);
        }
    }
    assert!(a[..i].iter().all(|&x| x < p));
    assert!(a[i..].iter().all(|&x| x >= p));
}

pub fn min_max(a: &[i64]) {
    let (mut lo, mut hi) = (i64::MAX, i64::MIN);
    for &x in a {
        lo = lo.min(x); // twin: lo = hi.min(x);
        hi = hi.max(x);
    }
    assert!(a.is_empty() || lo <= hi);
    for &x in a {
        assert!(lo <= x && x <= hi);
    }
}

pub fn max_option(a: &[u32]) {
    let mut best: Option<u32> = None;
    for &x in a {
        match best {
            Some(b) if b >= x => {} // twin: Some(b) if b <= x => {}
            _ => best = Some(x),
        }
    }
    match best {
        None => assert!(a.is_empty()),
        Some(b) => {
            for &x in a {
                assert!(x <= b);
            }
            assert!(a.iter().any(|&x| x == b));
        }
    }
}

pub fn second_largest(a: &[i32]) {
    if a.len() < 2 {
        return;
    }
    let (mut p, mut q) = if a[0] >= a[1] { (0, 1) } else { (1, 0) };
    for i in 2..a.len() {
        if a[i] > a[p] {
            q = p; // twin:
            p = i;
        } else if a[i] > a[q] {
            q = i;
        }
    }
    for i in 0..a.len() {
        assert!(a[i] <= a[p]);
        if i != p {
            assert!(a[i] <= a[q]);
        }
    }
}

pub fn max_two_way(a: &[i32]) {
    if a.is_empty() {
        return;
    }
    let (mut x, mut y) = (0, a.len() - 1);
    while x != y {
        if a[x] <= a[y] { // twin: if a[x] >= a[y] {
            x += 1
        } else {
            y -= 1
        }
    }
    for &v in a {
        assert!(v <= a[x]);
    }
}

pub fn last_index(a: &[i32], x: i32) {
    let mut at: isize = -1;
    for i in 0..a.len() {
        if a[i] == x { // twin: if at < 0 && a[i] == x {
            at = i as isize;
        }
    }
    if at >= 0 {
        assert_eq!(a[at as usize], x);
    }
    for i in (at + 1) as usize..a.len() {
        assert_ne!(a[i], x);
    }
}

pub fn position_library(a: &[i32], x: i32) {
    let p = a.iter().position(|&y| y == x); // twin: let p = a.iter().rposition(|&y| y == x);
    assert_eq!(p.is_some(), a.contains(&x));
    if let Some(p) = p {
        assert_eq!(a[p], x);
        assert!(!a[..p].contains(&x));
    }
}

pub fn count_zero_means_absent(a: &[i32], x: i32) {
    let mut c = 0usize;
    for &y in a {
        if y == x {
            c += 1; // twin: c = 1 - c;
        }
    }
    assert!(c <= a.len());
    if c == 0 {
        for &y in a {
            assert!(y != x);
        }
    }
    if c == a.len() {
        for &y in a {
            assert!(y == x);
        }
    }
}

pub fn remove_all(a: &mut Vec<i32>, x: i32) {
    let mut w = 0;
    for r in 0..a.len() {
        if a[r] != x {
            a[w] = a[r];
            w += 1;
        }
    }
    a.truncate(w); // twin: a.truncate(w + 1);
    assert!(!a.contains(&x));
}

pub fn retain_library(mut a: Vec<i32>) {
    a.retain(|&x| x > 0); // twin: a.retain(|&x| x >= 0);
    for x in a {
        assert!(x > 0);
    }
}

pub fn replace_all(a: &mut [u8], x: u8, y: u8) {
    let old = a.to_vec();
    for c in a.iter_mut() {
        if *c == x {
            *c = y; // twin: *c = y; break;
        }
    }
    for i in 0..a.len() {
        assert_eq!(a[i], if old[i] == x { y } else { old[i] });
    }
}

pub fn abs_all(a: &[i32]) {
    let b: Vec<i64> = a.iter().map(|&x| (x as i64).abs()).collect(); // twin: let b: Vec<i64> = a.iter().map(|&x| x.wrapping_abs() as i64).collect();
    for i in 0..a.len() {
        assert!(b[i] >= 0 && (b[i] == a[i] as i64 || b[i] == -(a[i] as i64)));
    }
}

pub fn elementwise_max(a: &[i32], b: &[i32]) {
    if a.len() != b.len() {
        return;
    }
    let mut c = vec![0; a.len()];
    for i in 0..a.len() {
        c[i] = if a[i] > b[i] { a[i] } else { b[i] }; // twin: c[i] = if a[i] > 0 { a[i] } else { b[i] };
    }
    for i in 0..a.len() {
        assert!(c[i] >= a[i] && c[i] >= b[i] && (c[i] == a[i] || c[i] == b[i]));
    }
}

pub fn squares(n: usize) {
    if n > 1000 {
        return;
    }
    let v: Vec<usize> = (0..n).map(|i| i * i).collect(); // twin: let v: Vec<usize> = (0..n).map(|i| i * i % 256).collect();
    for i in 0..n {
        assert_eq!(v[i], i * i);
    }
}

pub fn fib_table(n: usize) {
    if n < 2 || n > 100000 {
        return;
    }
    let mut f = vec![1u64; n];
    for i in 2..n {
        f[i] = f[i - 1].saturating_add(f[i - 2]); // twin: f[i] = f[i - 1].wrapping_add(f[i - 2]);
    }
    for i in 1..n {
        assert!(f[i] >= f[i - 1] && f[i] >= 1);
    }
}

pub fn insert_sorted(mut a: Vec<i32>, x: i32) {
    if !a.is_sorted() {
        return;
    }
    let mut i = 0;
    while i < a.len() && a[i] < x { // twin: while i < a.len() && a[i] != x {
        i += 1;
    }
    a.insert(i, x);
    for k in 1..a.len() {
        assert!(a[k - 1] <= a[k]);
    }
}

pub fn remove_shift(mut a: Vec<i32>, p: usize) {
    if p >= a.len() {
        return;
    }
    let old = a.clone();
    for i in p..a.len() - 1 { // twin: for i in p + 1..a.len() - 1 {
        a[i] = a[i + 1];
    }
    a.pop();
    for i in 0..a.len() {
        assert_eq!(a[i], if i < p { old[i] } else { old[i + 1] });
    }
}

pub fn lower_bound(a: &[i32], x: i32) {
    for w in a.windows(2) {
        if w[0] > w[1] {
            return;
        }
    }
    let (mut lo, mut hi) = (0, a.len());
    while lo < hi {
        let m = (lo + hi) / 2;
        if a[m] < x { // twin: if a[m] <= x {
            lo = m + 1
        } else {
            hi = m
        }
    }
    for i in 0..a.len() {
        assert_eq!(a[i] < x, i < lo);
    }
}

pub fn all_distinct(a: &[i32], p: usize, q: usize) {
    for i in 0..a.len() {
        for j in 0..i { // twin: for j in 1..i {
            if a[i] == a[j] {
                return;
            }
        }
    }
    if p < a.len() && q < a.len() && p != q {
        assert_ne!(a[p], a[q]);
    }
}

pub fn set_insert(a: &[i32]) {
    let mut s: Vec<i32> = Vec::new();
    for &x in a {
        if !s.contains(&x) { // twin: if s.last() != Some(&x) {
            s.push(x);
        }
    }
    for i in 0..s.len() {
        for j in i + 1..s.len() {
            assert!(s[i] != s[j]);
        }
    }
}

pub fn histogram(a: &[u8]) {
    if a.len() > 1_000_000 {
        return;
    }
    let mut h = [0u32; 256]; // twin: let mut h = [0u8; 256];
    for &x in a {
        h[x as usize] += 1;
    }
    for &c in h.iter() {
        assert!(c as usize <= a.len());
    }
}

pub fn histogram_total(a: &[usize], n: usize) {
    if n == 0 || n > 1000 || a.len() > 1000 {
        return;
    }
    let mut h = vec![0usize; n];
    for &x in a {
        h[x % n] += 1; // twin: h[x % n] = 1;
    }
    let mut t = 0usize;
    for &c in &h {
        t = t.wrapping_add(c);
    }
    assert_eq!(t, a.len());
}

pub fn bounded_sum(a: &[i32]) {
    if a.len() > 1000 || a.iter().any(|&x| x < -100 || x > 100) { // twin: if a.len() > 1000 || a.iter().any(|&x| x < -100 || x > 101) {
        return;
    }
    let s: i32 = a.iter().sum();
    assert!(s <= 100 * a.len() as i32 && s >= -100_000);
}

pub fn wide_sum(a: &[u32]) -> u64 {
    if a.len() > 1 << 20 {
        return 0;
    }
    let mut s = 0u64;
    for &x in a {
        s += u64::from(x); // twin: s = u64::from(x);
    }
    for &x in a {
        assert!(u64::from(x) <= s);
    }
    s
}

pub fn mean_below_max(a: &[u8]) {
    if a.is_empty() || a.len() > 10000 {
        return;
    }
    let (mut s, mut m) = (0usize, 0usize);
    for &x in a {
        s += x as usize;
        m = m.max(x as usize); // twin: m = x as usize;
    }
    assert!(s <= m * a.len());
}

pub fn add_then_subtract(a: &[i16]) {
    if a.len() > 10000 {
        return;
    }
    let mut s = 0i64;
    for &x in a {
        s += x as i64;
    }
    for &x in a {
        s -= x as i64; // twin: s -= (x as i64).abs();
    }
    assert_eq!(s, 0);
}

pub fn fill_value_sum(n: usize, v: u8) {
    if n > 10000 {
        return;
    }
    let mut a = Vec::new();
    for _ in 0..n { // twin: for _ in 0..=n {
        a.push(v as u64);
    }
    assert_eq!(a.iter().sum::<u64>(), n as u64 * v as u64);
}

pub fn fill_n_sum(a: &mut [i64]) {
    let n = a.len();
    if n > 1000 {
        return;
    }
    let mut s = 0;
    for i in 0..n {
        a[i] = 1;
    }
    for i in 0..n {
        s += a[i];
    }
    for i in 0..n {
        a[i] += s; // twin: a[i] = s;
    }
    let mut t = 0;
    for i in 0..n {
        t += a[i];
    }
    assert_eq!(t, (n * (n + 1)) as i64);
}

pub fn alternating_sum(n: usize) {
    if n > 100000 {
        return;
    }
    let a: Vec<i32> = (0..2 * n).map(|i| if i % 2 == 0 { 1 } else { -1 }).collect(); // twin: let a: Vec<i32> = (0..3 * n).map(|i| if i % 2 == 0 { 1 } else { -1 }).collect();
    let mut s = 0;
    for x in a {
        s += x;
    }
    assert_eq!(s, 0);
}

pub fn flat_matrix(w: usize, h: usize) {
    if w > 1000 || h > 1000 {
        return;
    }
    let mut g = vec![0u8; w * h];
    for y in 0..h {
        for x in 0..w {
            g[y * w + x] = 1; // twin: g[y * h + x] = 1;
        }
    }
}

pub fn structs(n: usize) {
    #[derive(Clone, Copy)]
    struct S {
        id: usize,
        live: bool,
        v: i32,
    }
    if n > 100000 {
        return;
    }
    let mut t = vec![S { id: 0, live: false, v: 0 }; n];
    for (i, s) in t.iter_mut().enumerate() {
        s.id = i;
        if i % 3 == 0 {
            s.live = true; // twin: s.live = true; if i == 33 { continue; }
            s.v = 7;
        }
    }
    for (i, s) in t.iter().enumerate() {
        assert_eq!(s.id, i);
        if s.live {
            assert_eq!(s.v, 7);
        }
    }
}

pub fn flags(a: &[i32]) {
    let m: Vec<bool> = a.iter().map(|&x| x < 0).collect(); // twin: let m: Vec<bool> = a.iter().map(|&x| x <= 0).collect();
    for i in 0..a.len() {
        assert_eq!(m[i], a[i] < 0);
    }
}

pub fn chunks_zero(a: &mut [u8]) {
    for c in a.chunks_mut(4) { // twin: for c in a.chunks_exact_mut(4) {
        for x in c {
            *x = 0;
        }
    }
    assert!(a.iter().all(|&x| x == 0));
}

pub fn tiles(a: &mut [i32]) {
    if a.len() % 2 != 0 {
        return;
    }
    for i in 1..=a.len() / 2 { // twin: for i in 1..a.len() / 2 {
        a[2 * i - 2] = 5;
        a[2 * i - 1] = 5;
    }
    for &x in a.iter() {
        assert!(x == 5);
    }
}

pub fn common_prefix(a: &[u8], b: &[u8]) {
    let n = a.iter().zip(b).take_while(|(x, y)| x == y).count(); // twin: let n = a.iter().zip(b).filter(|(x, y)| x == y).count();
    assert!(a[..n] == b[..n]);
    assert!(n == a.len() || n == b.len() || a[n] != b[n]);
}

pub fn run_lengths(a: &[u8]) {
    let mut out: Vec<(u8, usize)> = Vec::new(); // twin: let mut out: Vec<(u8, u8)> = Vec::new();
    for &x in a {
        match out.last_mut() {
            Some((y, n)) if *y == x => *n += 1,
            _ => out.push((x, 1)),
        }
    }
    assert!(out.len() <= a.len());
    for &(_, n) in &out {
        assert!(n >= 1);
    }
}

pub fn naive_search(t: &[u8], p: &[u8]) {
    if p.len() > t.len() {
        return;
    }
    'outer: for i in 0..=t.len() - p.len() {
        for j in 0..p.len() { // twin: for j in 1..p.len() {
            if t[i + j] != p[j] {
                continue 'outer;
            }
        }
        assert!(&t[i..i + p.len()] == p);
        return;
    }
}

pub fn union_find(n: usize, ops: &[(usize, usize)]) {
    if n > 100000 {
        return;
    }
    let mut parent: Vec<usize> = (0..n).collect();
    for &(mut a, b) in ops {
        if a >= n || b >= n { // twin: if a >= n || b > n {
            continue;
        }
        while parent[a] != a {
            a = parent[a];
        }
        parent[a] = b;
    }
}

pub fn sieve(n: usize) -> usize {
    if n > 1_000_000 {
        return 0;
    }
    let mut p = vec![true; n + 1];
    let mut c = 0;
    for i in 2..=n {
        if p[i] {
            c += 1;
            let mut j = i * i;
            while j <= n { // twin: while j <= n + 1 {
                p[j] = false;
                j += i;
            }
        }
    }
    c
}

pub fn concat_library(a: &[i32], b: &[i32]) {
    let c: Vec<i32> = a.iter().chain(b).copied().collect(); // twin: let c: Vec<i32> = b.iter().chain(a).copied().collect();
    let mut d = a.to_vec();
    d.extend(b.iter().copied());
    assert!(c == d);
}

pub fn identity_matrix(n: usize) {
    if n > 1000 {
        return;
    }
    let mut g = vec![vec![0; n]; n];
    for i in 0..n {
        g[i][i] = 1; // twin: g[i][0] = 1;
    }
    for (i, row) in g.iter().enumerate() {
        for (j, &x) in row.iter().enumerate() {
            assert_eq!(x, if i == j { 1 } else { 0 });
        }
    }
}

pub fn rows_iter_mut(g: &mut Vec<Vec<i32>>) {
    for row in g.iter_mut() {
        for x in row.iter_mut() { // twin: for x in row.iter_mut().skip(1) {
            *x = 0;
        }
    }
    for row in g.iter() {
        for &x in row {
            assert!(x == 0);
        }
    }
}

pub fn uppercase(s: &mut [u8]) {
    for c in s.iter_mut() {
        if c.is_ascii_lowercase() {
            *c -= 32; // twin: *c -= 16;
        }
    }
    assert!(!s.iter().any(|c| c.is_ascii_lowercase()));
}

pub fn kadane(a: &[i16]) {
    if a.len() > 10000 {
        return;
    }
    let (mut cur, mut best) = (0i64, 0i64);
    for &x in a {
        cur = (cur + x as i64).max(0);
        best = best.max(cur); // twin: best = cur;
    }
    for &x in a {
        assert!(x as i64 <= best);
    }
}

pub fn gnome_sorted(a: &mut [i32]) {
    let mut i = 0;
    while i < a.len() {
        if i == 0 || a[i - 1] <= a[i] {
            i += 1
        } else {
            a.swap(i - 1, i);
            i -= 1 // twin: i += 1
        }
    }
    assert!(a.is_sorted());
}

pub fn filter_subset(a: &[i32]) {
    let mut b = Vec::new();
    for &x in a {
        if x > 0 {
            b.push(x); // twin: b.push(x - 1);
        }
    }
    for y in &b {
        assert!(a.contains(y));
    }
}
