//! What the hash maps and the B-tree maps have in common, and their sets.
//!
//! A map has its entries in the field `store`. Its method `find` gives the handle of a key's entry, or else what the
//! store's `add` needs, and `seek` is the same where the library answers for an empty map without a look at the key.

macro_rules! map_methods {
    ([$($wanted:tt)*]) => {
        pub fn get<Q: $($wanted)* + ?Sized>(&self, key: &Q) -> Option<&V>
        where
            K: Borrow<Q>,
        {
            if let Ok(handle) = self.seek(key) { Some(self.store.pair(handle).1) } else { None }
        }
        pub fn get_key_value<Q: $($wanted)* + ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
        where
            K: Borrow<Q>,
        {
            if let Ok(handle) = self.seek(key) { Some(self.store.pair(handle)) } else { None }
        }
        pub fn get_mut<Q: $($wanted)* + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
        where
            K: Borrow<Q>,
        {
            if let Ok(handle) = self.seek(key) { Some(self.store.pair_mut(handle).1) } else { None }
        }
        pub fn contains_key<Q: $($wanted)* + ?Sized>(&self, key: &Q) -> bool
        where
            K: Borrow<Q>,
        {
            if let Ok(_) = self.seek(key) { true } else { false }
        }
        pub fn remove<Q: $($wanted)* + ?Sized>(&mut self, key: &Q) -> Option<V>
        where
            K: Borrow<Q>,
        {
            if let Ok(handle) = self.find(key) { Some(self.store.remove(handle).1) } else { None }
        }
        pub fn remove_entry<Q: $($wanted)* + ?Sized>(&mut self, key: &Q) -> Option<(K, V)>
        where
            K: Borrow<Q>,
        {
            if let Ok(handle) = self.find(key) { Some(self.store.remove(handle)) } else { None }
        }
        pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
            match self.find::<K>(&key) {
                Ok(handle) => Entry::Occupied(OccupiedEntry { store: &mut self.store, handle }),
                Err(place) => {
                    self.store.may_grow();
                    Entry::Vacant(VacantEntry { store: &mut self.store, place, key })
                }
            }
        }

        /// Inserts all items. Where their order is open, it matters only to the value that an equal key ends with.
        pub fn absorb<I: Iterator<Item = (K, V)>>(&mut self, mut items: I) {
            let valueless = is_same::<V, ()>();
            if !Self::PLAIN || !(I::UNORDERED || (I::SHUFFLED && valueless)) {
                return items.fold((), move |(), (key, value)| {
                    self.insert(key, value);
                });
            }
            items.ignore_order();
            let mut written = crate::facts::table();
            items.fold((), move |(), (key, value)| {
                let handle = match self.find::<K>(&key) {
                    Err(place) => self.store.add(place, key, value),
                    Ok(handle) => {
                        let again = crate::facts::look_up(&written, exact(self.store.slot_of(handle))) > 0;
                        let place = self.store.pair_mut(handle).1;
                        let same =
                            valueless || (is_scalar::<V>() && exact(duplicate(place)) == exact(duplicate(&value)));
                        if !again || (!same && choose(2, "the order of a hash map or set") == 0) {
                            *place = value
                        }
                        handle
                    }
                };
                crate::facts::enter(&mut written, exact(self.store.slot_of(handle)), 1)
            })
        }
    };
}

/// The methods that ask nothing of the keys.
macro_rules! map_views {
    () => {
        pub fn len(&self) -> usize {
            self.store.len()
        }
        pub fn is_empty(&self) -> bool {
            self.store.len() == 0
        }
        pub fn keys(&self) -> Keys<'_, K, V> {
            Keys(self.iter())
        }
        pub fn values(&self) -> Values<'_, K, V> {
            Values(self.iter())
        }
        pub fn values_mut(&mut self) -> ValuesMut<'_, K, V> {
            ValuesMut(self.iter_mut())
        }
        pub fn into_keys(self) -> IntoKeys<K, V> {
            IntoKeys(self.into_iter())
        }
        pub fn into_values(self) -> IntoValues<K, V> {
            IntoValues(self.into_iter())
        }
    };
}

/// All but the enum, whose variants come in different orders.
macro_rules! entries {
    ($store:ident) => {
        pub struct OccupiedEntry<'a, K, V> {
            store: &'a mut $store<K, V>,
            handle: usize,
        }

        pub struct VacantEntry<'a, K, V> {
            store: &'a mut $store<K, V>,
            place: i128,
            key: K,
        }

        impl<'a, K, V> Entry<'a, K, V> {
            pub fn or_insert(self, value: V) -> &'a mut V {
                match self {
                    Entry::Occupied(entry) => entry.into_mut(),
                    Entry::Vacant(entry) => entry.insert(value),
                }
            }
            pub fn or_insert_with<F: FnOnce() -> V>(self, value: F) -> &'a mut V {
                match self {
                    Entry::Occupied(entry) => entry.into_mut(),
                    Entry::Vacant(entry) => entry.insert(value()),
                }
            }
            pub fn or_insert_with_key<F: FnOnce(&K) -> V>(self, value: F) -> &'a mut V {
                match self {
                    Entry::Occupied(entry) => entry.into_mut(),
                    Entry::Vacant(entry) => {
                        let value = value(&entry.key);
                        entry.insert(value)
                    }
                }
            }
            pub fn or_default(self) -> &'a mut V
            where
                V: Default,
            {
                match self {
                    Entry::Occupied(entry) => entry.into_mut(),
                    Entry::Vacant(entry) => entry.insert(V::default()),
                }
            }
            pub fn key(&self) -> &K {
                match self {
                    Entry::Occupied(entry) => entry.key(),
                    Entry::Vacant(entry) => &entry.key,
                }
            }
            pub fn and_modify<F: FnOnce(&mut V)>(mut self, change: F) -> Self {
                if let Entry::Occupied(entry) = &mut self {
                    change(entry.get_mut())
                }
                self
            }
            pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V> {
                match self {
                    Entry::Occupied(mut entry) => {
                        entry.insert(value);
                        entry
                    }
                    Entry::Vacant(entry) => entry.insert_entry(value),
                }
            }
        }

        impl<'a, K, V> OccupiedEntry<'a, K, V> {
            pub fn key(&self) -> &K {
                self.store.pair(self.handle).0
            }
            pub fn get(&self) -> &V {
                self.store.pair(self.handle).1
            }
            pub fn get_mut(&mut self) -> &mut V {
                self.store.pair_mut(self.handle).1
            }
            pub fn into_mut(self) -> &'a mut V {
                self.store.pair_mut(self.handle).1
            }
            pub fn insert(&mut self, value: V) -> V {
                replace(self.get_mut(), value)
            }
            pub fn remove(self) -> V {
                self.store.remove(self.handle).1
            }
            pub fn remove_entry(self) -> (K, V) {
                self.store.remove(self.handle)
            }
        }

        impl<'a, K, V> VacantEntry<'a, K, V> {
            pub fn key(&self) -> &K {
                &self.key
            }
            pub fn into_key(self) -> K {
                self.key
            }
            pub fn insert(self, value: V) -> &'a mut V {
                let handle = self.store.add(self.place, self.key, value);
                self.store.pair_mut(handle).1
            }
            pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V> {
                OccupiedEntry { handle: self.store.add(self.place, self.key, value), store: self.store }
            }
        }
    };
}

/// For a set whose first field is a map to `()`.
macro_rules! set_methods {
    ([$($wanted:tt)*]) => {
        pub fn contains<Q: $($wanted)* + ?Sized>(&self, value: &Q) -> bool
        where
            T: Borrow<Q>,
        {
            if let Ok(_) = self.0.seek(value) { true } else { false }
        }
        pub fn get<Q: $($wanted)* + ?Sized>(&self, value: &Q) -> Option<&T>
        where
            T: Borrow<Q>,
        {
            Some(some!(self.0.get_key_value(value)).0)
        }
        pub fn insert(&mut self, value: T) -> bool {
            if let None = self.0.insert(value, ()) { true } else { false }
        }
        pub fn replace(&mut self, value: T) -> Option<T> {
            self.0.store.may_grow();
            match self.0.find::<T>(&value) {
                Ok(handle) => Some(replace(self.0.store.pair_mut(handle).0, value)),
                Err(place) => {
                    self.0.store.add(place, value, ());
                    None
                }
            }
        }
        pub fn remove<Q: $($wanted)* + ?Sized>(&mut self, value: &Q) -> bool
        where
            T: Borrow<Q>,
        {
            if let Some(()) = self.0.remove(value) { true } else { false }
        }
        pub fn take<Q: $($wanted)* + ?Sized>(&mut self, value: &Q) -> Option<T>
        where
            T: Borrow<Q>,
        {
            Some(some!(self.0.remove_entry(value)).0)
        }
        pub fn is_superset(&self, other: &Self) -> bool {
            other.is_subset(self)
        }
    };
}

macro_rules! set_operators {
    ($parameters:tt $set:ty) => {
        set_operators!($parameters $set: BitOr bitor union);
        set_operators!($parameters $set: BitAnd bitand intersection);
        set_operators!($parameters $set: BitXor bitxor symmetric_difference);
        set_operators!($parameters $set: Sub sub difference);
    };
    ([$($parameters:tt)*] $set:ty: $trait:ident $method:ident $items:ident) => {
        impl<$($parameters)*> crate::ops::$trait<&$set> for &$set {
            type Output = $set;
            fn $method(self, other: &$set) -> $set {
                <$set>::from_operator(self.$items(other).cloned::<T>())
            }
        }
    };
}
