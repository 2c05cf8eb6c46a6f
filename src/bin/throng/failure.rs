//! Why a command stopped, and the exit status that says so.

use std::io::Write;

#[derive(Debug)]
pub enum Failure {
    /// Something broke while running, or a check did not hold: status 1.
    Failed(String),
    /// The input cannot be used: status 2.
    BadInput(String),
}

impl Failure {
    /// Prints the message, and returns the exit status.
    pub fn report(self) -> u8 {
        let (message, status) = match self {
            Self::Failed(message) => (message, 1),
            Self::BadInput(message) => (message, 2),
        };
        notice(format_args!("error: {message}"));
        status
    }
}

impl From<throng::Error> for Failure {
    fn from(error: throng::Error) -> Self {
        match error {
            throng::Error::Scene(_) | throng::Error::Argument(_) | throng::Error::Snapshot(_) => {
                Self::BadInput(error.to_string())
            }
            _ => Self::Failed(error.to_string()),
        }
    }
}

/// A line on standard error. Unlike `eprintln!`, it does not panic if the stream is closed.
pub fn notice(line: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// wgpu panics if the device is lost during a wait. The library catches that and returns an error,
/// so the panic's own report would only be noise.
pub fn silence_device_loss_panics() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.payload_as_str().is_some_and(|text| text.starts_with("Error in Device::poll")) {
            report(panic);
        }
    }));
}
