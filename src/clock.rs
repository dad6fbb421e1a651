//! The time, for limits on it.

/// Seconds since some moment.
#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
pub fn seconds() -> Option<f64> {
    static FIRST: std::sync::LazyLock<std::time::Instant> =
        std::sync::LazyLock::new(std::time::Instant::now);
    Some(FIRST.elapsed().as_secs_f64())
}

/// Seconds since some moment. WebAssembly has no clock but that of its host, which the feature
/// `web` asks.
#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
pub fn seconds() -> Option<f64> {
    #[cfg(feature = "web")]
    return Some(crate::web::seconds());
    #[cfg(not(feature = "web"))]
    None
}
