//! Dynamic programming, number theory and matrices. The tests in `broken` fail, and the others pass.
use std::ops::{Add, Index, IndexMut, Mul};

pub fn coin_change(coins: &[usize], amount: usize) -> Option<usize> {
    let mut best = vec![None; amount + 1];
    best[0] = Some(0);
    (1..=amount).for_each(|total| {
        best[total] = coins.iter().filter(|&&coin| coin <= total).filter_map(|coin| best[total - coin]).map(|n: usize| n + 1).min()
    });
    best[amount]
}

pub fn common_subsequence<T: PartialEq + Clone>(one: &[T], other: &[T]) -> Vec<T> {
    let mut table = vec![vec![0usize; other.len() + 1]; one.len() + 1];
    for (i, x) in one.iter().enumerate() {
        for (j, y) in other.iter().enumerate() {
            table[i + 1][j + 1] = if x == y { table[i][j] + 1 } else { table[i][j + 1].max(table[i + 1][j]) };
        }
    }
    let (mut found, mut i, mut j) = (Vec::new(), one.len(), other.len());
    while i > 0 && j > 0 {
        if one[i - 1] == other[j - 1] {
            found.insert(0, one[i - 1].clone());
            (i, j) = (i - 1, j - 1);
        } else if table[i - 1][j] > table[i][j - 1] {
            i -= 1
        } else {
            j -= 1
        }
    }
    found
}

pub fn longest_rise(items: &[i32]) -> usize {
    let mut tails: Vec<i32> = vec![];
    for &item in items {
        match tails.binary_search(&item) {
            Err(place) if place == tails.len() => tails.push(item),
            Ok(place) | Err(place) => tails[place] = item,
        }
    }
    tails.len()
}

pub fn primes(limit: usize) -> Vec<usize> {
    let mut prime = vec![true; limit + 1];
    prime[..2].fill(false);
    for n in (2..).take_while(|n| n * n <= limit) {
        if prime[n] {
            prime.iter_mut().skip(n * n).step_by(n).for_each(|flag| *flag = false);
        }
    }
    prime.into_iter().enumerate().filter_map(|(n, flag)| flag.then_some(n)).collect()
}

pub fn pascal(rows: usize) -> Vec<Vec<u32>> {
    std::iter::successors(Some(vec![1]), |row| {
        Some([&[0], &row[..], &[0]].concat().windows(2).map(|pair| pair.iter().sum()).collect())
    })
    .take(rows)
    .collect()
}

pub fn factorial_digits(n: u32) -> Vec<u8> {
    let mut digits = vec![1u8];
    for factor in 2..=n {
        let mut carry = 0;
        for digit in &mut digits {
            carry += u32::from(*digit) * factor;
            *digit = (carry % 10) as u8;
            carry /= 10;
        }
        while carry > 0 {
            digits.push((carry % 10) as u8);
            carry /= 10;
        }
    }
    digits.into_iter().rev().collect()
}

pub fn checksum(message: &[u8]) -> [u8; 4] {
    let mut padded = message.to_vec();
    padded.push(0x80);
    padded.resize(padded.len().next_multiple_of(4), 0);
    padded.extend_from_slice(&(message.len() as u32).to_be_bytes());
    let words = padded.chunks_exact(4).map(|word| u32::from_be_bytes(word.try_into().unwrap()));
    words.fold(0u32, |sum, word| sum.rotate_left(5) ^ word).to_le_bytes()
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Matrix<T> {
    cells: Box<[T]>,
    width: usize,
}

impl<T> Index<[usize; 2]> for Matrix<T> {
    type Output = T;
    fn index(&self, [row, column]: [usize; 2]) -> &T {
        &self.cells[row * self.width + column]
    }
}

impl<T> IndexMut<[usize; 2]> for Matrix<T> {
    fn index_mut(&mut self, [row, column]: [usize; 2]) -> &mut T {
        &mut self.cells[row * self.width + column]
    }
}

impl<T: Copy, const W: usize, const H: usize> From<[[T; W]; H]> for Matrix<T> {
    fn from(rows: [[T; W]; H]) -> Self {
        Matrix { cells: rows.iter().flatten().copied().collect(), width: W }
    }
}

impl<T: Copy + Default + Add<Output = T> + Mul<Output = T>> Mul for &Matrix<T> {
    type Output = Matrix<T>;
    fn mul(self, other: Self) -> Matrix<T> {
        let cell = |row: &[T], column| row.iter().enumerate().fold(T::default(), |sum, (k, &x)| sum + x * other[[k, column]]);
        let cells = self.cells.chunks(self.width).flat_map(|row| (0..other.width).map(move |column| cell(row, column)));
        Matrix { cells: cells.collect::<Vec<_>>().into_boxed_slice(), width: other.width }
    }
}

pub fn spiral(mut rows: Vec<Vec<i32>>) -> Vec<i32> {
    let mut order = Vec::new();
    while !rows.is_empty() && !rows[0].is_empty() {
        order.append(&mut rows.remove(0));
        let width = rows.first().map_or(0, Vec::len);
        rows = (0..width).rev().map(|column| rows.iter().map(|row| row[column]).collect()).collect();
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coins() {
        assert_eq!(coin_change(&[1, 2, 5], 11), Some(3));
        assert_eq!(coin_change(&[2], 3), None);
    }

    #[test]
    fn subsequences() {
        assert_eq!(common_subsequence(b"ABCBDAB", b"BDCABA").len(), 4);
        assert_eq!(longest_rise(&[10, 9, 2, 5, 3, 7, 7, 101, 18]), 4);
    }

    #[test]
    fn sieve() {
        assert_eq!(primes(20), [2, 3, 5, 7, 11, 13, 17, 19]);
        assert_eq!(primes(2000).last(), Some(&1999));
    }

    #[test]
    fn triangle() {
        assert_eq!(pascal(4), vec![vec![1], vec![1, 1], vec![1, 2, 1], vec![1, 3, 3, 1]]);
    }

    #[test]
    fn digits() {
        assert_eq!(factorial_digits(30).iter().map(|&digit| digit as u32).sum::<u32>(), 117);
    }

    #[test]
    fn sums() {
        assert_ne!(checksum(b"abc"), checksum(b"abd"));
        assert_eq!(checksum(&[]), [16, 0, 0, 0]);
    }

    #[test]
    fn matrices() {
        let mut step = Matrix::from([[1, 1], [1, 1]]);
        step[[1, 1]] = 0;
        assert_eq!(&step * &(&step * &step), [[3, 2], [2, 1]].into());
        assert_eq!(spiral(vec![vec![1, 2, 3], vec![4, 5, 6]]), [1, 2, 3, 6, 5, 4]);
    }

    #[test]
    #[should_panic]
    fn sieve_of_nothing() {
        primes(0);
    }

    mod broken {
        use super::*;

        #[test]
        fn shapes_differ() {
            let _ = &Matrix::from([[1, 2]]) * &Matrix::from([[1, 2]]);
        }

        #[test]
        fn rise_is_strict() {
            assert_eq!(longest_rise(&[1, 1, 2]), 3);
        }
    }
}
