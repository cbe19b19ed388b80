//! `std::collections`. The maps and sets keep their entries in a `Table` or a `Tree`, and share `keyed`.

drops_as_real!();

#[macro_use]
mod iterators;
#[macro_use]
mod keyed;

pub mod binary_heap;
pub mod btree_map;
pub mod btree_set;
mod debug;
pub mod hash_map;
pub mod hash_set;
pub mod linked_list;
mod table;
mod tree;
mod turns;
pub mod vec_deque;
