//! Lists of merit functions and of methods. All that the rest of the code knows of an entry is in
//! its module's `PROFILE`.

/// An enum with a variant for each line, and its ids and profiles. The page's menus and types come
/// from these.
macro_rules! registry {
    (
        $(#[$attribute:meta])*
        pub enum $name:ident: $profile:ty { $($(#[$about:meta])* $variant:ident = $id:literal in $module:ident,)* }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name { $($(#[$about])* $variant,)* }

        impl $name {
            /// Each with its name in the JavaScript interface.
            #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "the page reads it"))]
            pub(crate) const ALL: &[(&str, Self)] = &[$(($id, Self::$variant)),*];
            #[allow(dead_code, reason = "only wasm-bindgen reads it")]
            pub(crate) const TYPESCRIPT: &str =
                concat!("export type ", stringify!($name), " =", $(" | \"", $id, "\"",)* ";");

            #[allow(dead_code, reason = "not every list is asked")]
            pub(crate) fn id(self) -> &'static str {
                match self { $(Self::$variant => $id,)* }
            }

            pub(crate) fn profile(self) -> &'static $profile {
                match self { $(Self::$variant => &$module::PROFILE,)* }
            }
        }
    };
}

pub(crate) use registry;
