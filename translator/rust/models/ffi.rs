//! C's integer types, for the machine that compiles the models.

macro_rules! c_types {
    () => {
        pub type c_schar = i8;
        pub type c_uchar = u8;
        pub type c_short = i16;
        pub type c_ushort = u16;
        pub type c_int = i32;
        pub type c_uint = u32;
        pub type c_longlong = i64;
        pub type c_ulonglong = u64;
        pub type c_float = f32;
        pub type c_double = f64;
        #[cfg(any(windows, target_pointer_width = "32"))]
        pub type c_long = i32;
        #[cfg(any(windows, target_pointer_width = "32"))]
        pub type c_ulong = u32;
        #[cfg(all(unix, target_pointer_width = "64"))]
        pub type c_long = i64;
        #[cfg(all(unix, target_pointer_width = "64"))]
        pub type c_ulong = u64;
        #[cfg(any(target_arch = "x86", target_arch = "x86_64", target_vendor = "apple", windows))]
        pub type c_char = i8;
        #[cfg(all(target_os = "linux", any(target_arch = "aarch64", target_arch = "arm", target_arch = "riscv64")))]
        pub type c_char = u8;
    };
}

pub(crate) use c_types;

c_types!();
