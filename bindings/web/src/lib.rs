//! What the page's worker calls. The worker makes one call at a time.

mod bench;
mod player;

use throng::{Error, Scene};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// Set by the worker. A panic ends in a trap, which has no message of its own.
    #[wasm_bindgen(js_name = reportPanic)]
    fn report_panic(message: &str);
}

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| report_panic(&panic.to_string())));
}

/// Why a call failed.
#[wasm_bindgen(getter_with_clone)]
pub struct Failure {
    pub message: String,
    /// In the scene's text, counted from 1.
    pub line: Option<usize>,
    /// The scene has WGSL of its own, which has not been allowed.
    pub needs_consent: bool,
    /// The device cannot be used any more.
    pub is_fatal: bool,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let line = if let Error::Scene(error) = &error { error.line() } else { None };
        let is_fatal = matches!(error, Error::Device(_) | Error::NoAdapter(_));
        Self { message: error.to_string(), line, needs_consent: false, is_fatal }
    }
}

#[wasm_bindgen]
pub fn version() -> String {
    env!("CARGO_PKG_VERSION").into()
}

#[wasm_bindgen]
pub fn bundled_names() -> Vec<String> {
    Scene::bundled_names().into_iter().map(String::from).collect()
}

#[wasm_bindgen]
pub fn bundled_text(name: &str) -> Result<String, Failure> {
    Ok(Scene::bundled_toml(name)?.into())
}
