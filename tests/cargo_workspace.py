"""A workspace that uses what cargo offers, with a bug in a dependency and a correct twin of it.

Some packages lie in a folder beside it, since cargo names the files of those by their whole paths.
"""

FILES = {
    "Cargo.toml": """
        [workspace]
        members = ["app", "limits", "derive", "proofs"]
        default-members = ["app"]
        exclude = ["vendor"]
        resolver = "2"
        [profile.dev]
        opt-level = 3
        debug-assertions = false
        incremental = true
    """,
    ".cargo/config.toml": """
        [build]
        rustflags = ["--cfg", "configured", "-C", "opt-level=2", "-Dwarnings", "--remap-path-prefix=app=elsewhere"]
    """,
    "app/Cargo.toml": """
        [package]
        name = "the-app"
        version = "0.1.0"
        edition = "2024"
        [features]
        default = ["small"]
        small = []
        extra = []
        [dependencies]
        bounds = { package = "limits", path = "../limits" }
        derive = { path = "../derive" }
        old = { package = "step", path = "../../outside/step 1" }
        new = { package = "step", path = "../../outside/step 2" }
    """,
    "app/build.rs": """
        fn main() {
            let unused = 0;
            assert_eq!(std::env::var_os("RUSTC_BOOTSTRAP"), None);
            let path = std::path::Path::new(&std::env::var("OUT_DIR").unwrap()).join("made.rs");
            std::fs::write(path, "pub fn made() -> u8 { 7 }").unwrap();
            println!("cargo::rustc-env=WORD=four");
            println!("cargo::rustc-cfg=scripted");
            println!("cargo::rerun-if-changed=build.rs");
        }
    """,
    "app/src/lib.rs": """
        #![deny(warnings)]
        pub mod table;
        #[path = "../other/place.rs"]
        mod moved;
        include!(concat!(env!("OUT_DIR"), "/made.rs"));

        #[derive(derive::Answer)]
        struct Question;

        #[derive::counted]
        fn counted() { (); (); }

        pub fn built() {
            let unused = 0;
            assert!(made() == 7 && env!("WORD").len() == 4 && moved::five() == 5);
            assert!(cfg!(all(scripted, configured, debug_assertions, not(kani))));
            assert!(Question::answer() == 42 && counted_4() == 4);
        }

        pub fn versions(n: u8) {
            assert!(old::step(0) == 1 && new::step(0) == 2 && old::same(n) == new::same(n));
        }

        pub fn featured() {
            assert!(cfg!(feature = "small"));
        }

        #[cfg(feature = "extra")]
        pub fn extra() {}

        #[cfg(test)]
        mod tests {
            #[test]
            fn passes() { assert_eq!(super::made(), 7); }
            #[test]
            fn fails() { assert_eq!(super::made(), 8); }
        }
    """,
    "app/src/table.rs": """
        pub fn read(table: [u8; 4], n: usize) -> u8 {
            table[bounds::clamp(n, 4)]
        }

        pub fn read_broken(table: [u8; 4], n: usize) -> u8 {
            bounds::inner::get(table, n)
        }
    """,
    "app/other/place.rs": "\ufeffpub fn five() -> u8 {\r\n    5\r\n}\r\n",
    "app/src/main.rs": "fn main() { assert!(the_app::made() == 7); }",
    "app/tests/outside.rs": "#[test] fn from_outside() { the_app::featured() }",
    "limits/Cargo.toml": """
        [package]
        name = "limits"
        version = "0.1.0"
    """,
    "limits/src/lib.rs": """
        #![no_std]
        pub mod inner;
        pub fn clamp(n: usize, length: usize) -> usize { if n < length { n } else { 0 } }
    """,
    "limits/src/inner/mod.rs": """
        pub fn get<T: Copy>(table: [T; 4], n: usize) -> T {
            if n > 4 { return table[0]; }
            assert!(n < 4, "past the end");
            table[n]
        }
    """,
    "derive/Cargo.toml": """
        [package]
        name = "derive"
        version = "0.1.0"
        edition = "2021"
        [lib]
        proc-macro = true
    """,
    "derive/src/lib.rs": """
        use proc_macro::{TokenStream, TokenTree};

        #[proc_macro_derive(Answer)]
        pub fn answer(item: TokenStream) -> TokenStream {
            let name = item.into_iter().nth(1).unwrap();
            format!("impl {name} {{ fn answer() -> u8 {{ 42 }} }}").parse().unwrap()
        }

        /// Names a function after the number of tokens in its body.
        #[proc_macro_attribute]
        pub fn counted(_: TokenStream, item: TokenStream) -> TokenStream {
            let Some(TokenTree::Group(body)) = item.into_iter().last() else { panic!() };
            let count = body.stream().into_iter().count();
            format!("fn counted_{count}() -> u8 {{ {count} }}").parse().unwrap()
        }
    """,
    "proofs/Cargo.toml": """
        [package]
        name = "proofs"
        version = "0.1.0"
        edition = "2021"
        [dependencies]
        kani = { path = "../vendor/kani" }
        [target.'cfg(kani)'.dependencies]
        even = { path = "../../outside/even" }
    """,
    "proofs/src/lib.rs": """
        #![no_std]
        pub fn half(n: u8) -> u8 { n / 2 }
        #[cfg(kani)]
        mod harnesses;
    """,
    "proofs/src/harnesses.rs": """
        #[kani::proof]
        fn halves() {
            let even::Even(n) = kani::any();
            assert!(crate::half(n) * 2 == n);
        }

        #[kani::proof]
        fn halves_broken() {
            let n = kani::any();
            assert!(crate::half(n) * 2 == n);
        }
    """,
    "vendor/kani/Cargo.toml": 'package = { name = "kani", version = "0.0.1" }',
    "vendor/kani/src/lib.rs": "",
    "../outside/even/Cargo.toml": 'package = { name = "even", version = "1.0.0", edition = "2021" }',
    "../outside/even/src/lib.rs": """
        #[derive(PartialEq)]
        pub struct Even(pub u8);
        #[cfg(kani)]
        mod arbitrary;
    """,
    "../outside/even/src/arbitrary.rs": """
        impl kani::Arbitrary for crate::Even {
            fn any() -> Self {
                let n = kani::any_where(|n| n % 2 == 0);
                if n == 1 { panic!(n) }
                assert_ne!(Self(n), Self(1));
                Self(n)
            }
        }
    """,
}
for version, edition in ((1, 2018), (2, 2021)):
    FILES |= {
        f"../outside/step {version}/Cargo.toml": (
            f'package = {{ name = "step", version = "{version}.0.0", edition = "{edition}" }}'
        ),
        f"../outside/step {version}/src/lib.rs": (
            f"pub fn step(n: u8) -> u8 {{ n + {version} }}\npub fn same<T>(value: T) -> T {{ assert!(true); value }}"
        ),
    }


def write(folder, files=FILES):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        text = text.replace("\n        ", "\n").removeprefix("\n").rstrip(" ")
        (folder / name).write_bytes(text.encode())
    return folder
